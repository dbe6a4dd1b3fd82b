import type { Draft } from "@/lib/messaging/mail/compose";

const NUMBER_TO_DIAL = /\+?\p{Nd}(?:[\s().\p{Pd}]*\p{Nd}){6,}|\*\d[\d*]*#/gu;
const DOT_OF_A_LINK = /(?<=[\p{L}\d])\.(?=\p{L}{2})/gu;

/** A name that no phone or mail program offers to call or open. */
export const masked = (name: string): string =>
  name.replace(NUMBER_TO_DIAL, "…").replace(DOT_OF_A_LINK, "[.]");

/** Keeps a name that anyone could have chosen from passing for the seller's own words. */
export function disarmed(draft: Draft, name: string): Draft {
  const { letter, footer, sender, kind } = draft;
  const mask = (words: string): string => words.replaceAll(name, () => masked(name));
  const lent = kind !== "invitation" && kind !== "owner_alert" && letter.subject.includes(name);
  return {
    ...draft,
    footer: footer.map(mask),
    letter: {
      ...letter,
      subject: lent ? `A billing notice from ${sender}` : letter.subject,
      heading: mask(letter.heading),
      paragraphs: letter.paragraphs.map(mask),
      rows: letter.rows?.map(([label, value]) => [mask(label), mask(value)]),
      note: letter.note && mask(letter.note),
    },
  };
}
