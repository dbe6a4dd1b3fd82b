import bidiFactory, { type EmbeddingLevels } from "bidi-js";
import { findFont, type Font, type Weight } from "./fonts";

/** Text that one font shapes in one go. `index` is its place in the paragraph. */
export interface Run {
  text: string;
  /** What was typed, where `text` is its mirror image. */
  typed?: string;
  font: Font;
  index: number;
  /** Shaping takes the direction from the script, so what disagrees with its script stands alone. */
  flow: "ltr" | "rtl" | "alone";
}

export interface Paragraph {
  text: string;
  levels: EmbeddingLevels;
  /** One for each character as a reader counts them, in reading order. */
  characters: Run[];
}

const bidi = bidiFactory();
const graphemes = new Intl.Segmenter();
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const INVISIBLE_BUT_JOINERS = /(?![\u200c\u200d])\p{Default_Ignorable_Code_Point}/gu;
const REPLACEMENT = "\ufffd";

function flowOf(character: string, level: number): Run["flow"] {
  if (["R", "AL"].includes(bidi.getBidiCharTypeName(character))) return "rtl";
  return level % 2 === 1 || /\p{sc=Arabic}/u.test(character) ? "alone" : "ltr";
}

/** Gives every character a font, and shows one that no font has as a replacement mark. */
export function analyze(text: string, weight: Weight): Paragraph {
  const levels = bidi.getEmbeddingLevels(text);
  const withFont = (part: string): Pick<Run, "text" | "font">[] => {
    const visible = part.replace(INVISIBLE, "");
    if (!visible) return [];
    const font = findFont(visible, weight, text);
    if (font) return [{ text: part.replace(INVISIBLE_BUT_JOINERS, ""), font }];
    if (part === REPLACEMENT) return [];
    return [...visible].length > 1 ? [...visible].flatMap(withFont) : withFont(REPLACEMENT);
  };
  const characters = [...graphemes.segment(text)].flatMap(({ segment, index }) => {
    const level = levels.levels[index] ?? 0;
    const shown = (level % 2 === 1 && bidi.getMirroredCharacter(segment)) || segment;
    const [typed, flow] = [shown === segment ? undefined : segment, flowOf(segment, level)];
    return withFont(shown).map(({ text, font }) => ({ text, typed, font, index, flow }));
  });
  return { text, levels, characters };
}

/** Joins one line's characters into runs, in reading order. */
export function joinRuns({ levels }: Paragraph, line: readonly Run[]): Run[] {
  const levelOf = ({ index }: Run): number | undefined => levels.levels[index];
  const runs: Run[] = [];
  for (const character of line) {
    const last = runs.at(-1);
    const joins =
      last?.font === character.font &&
      last.flow === character.flow &&
      last.flow !== "alone" &&
      levelOf(last) === levelOf(character);
    if (joins) last.text += character.text;
    else runs.push({ ...character });
  }
  return runs;
}

/** One line's runs, in the order in which they stand from left to right. */
export function visualRuns(paragraph: Paragraph, line: readonly Run[]): Run[] {
  const { text, levels } = paragraph;
  const runs = joinRuns(paragraph, line);
  if (runs.length < 2) return runs;
  const order = bidi.getReorderedIndices(text, levels, line[0]?.index, line.at(-1)?.index);
  return runs.toSorted((a, b) => order.indexOf(a.index) - order.indexOf(b.index));
}
