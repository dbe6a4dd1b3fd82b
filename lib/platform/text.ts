// Joiners and the two direction marks stay: scripts and emoji need them, and they affect nothing else.
const HIDDEN = /[\u00ad\u200b\u202a-\u202e\u2060-\u206f\ufeff]/gu;
// The braille blank is no space to Unicode, and looks like one.
const VISIBLE = /[^\s\p{Cc}\p{Cf}\p{M}\p{Default_Ignorable_Code_Point}\u2800]/u;

/** Drops the characters that show nothing, or that turn the text after them around. */
export const withoutHidden = (text: string): string => text.replace(HIDDEN, "");

export const isVisible = (text: string): boolean => VISIBLE.test(text);
