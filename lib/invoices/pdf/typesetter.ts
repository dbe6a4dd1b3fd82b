import { LineBreaker } from "linebreak";
import { LRUCache } from "lru-cache";
import { withoutHidden } from "@/lib/platform/text";
import { sum } from "@/lib/pricing/money";
import { UNITS_PER_EM, type Weight } from "./fonts";
import { analyze, joinRuns, type Paragraph, type Run, visualRuns } from "./runs";
import { type Glyph, shape } from "./shape";

export interface Style {
  size: number;
  weight: Weight;
  color: string;
}

export interface TextLine {
  style: Style;
  width: number;
  height: number;
  /** From left to right. */
  glyphs: Glyph[];
}

const LEADING = 1.5;
const CACHED_CHARACTERS = 10_000;

/** Most of an invoice's text is the same as the last one's. */
const recent = new LRUCache<string, readonly TextLine[]>({
  maxSize: CACHED_CHARACTERS,
  sizeCalculation: (_, key) => key.length,
});

const withoutEndSpaces = (line: Run[]): Run[] =>
  line.slice(0, line.findLastIndex(({ text }) => text !== " ") + 1);

function fill(paragraph: Paragraph, style: Style, width: number): TextLine[] {
  const widthOf = (line: Run[]): number => {
    const runs = joinRuns(paragraph, withoutEndSpaces(line));
    return (sum(runs.map((run) => shape(run).width)) * style.size) / UNITS_PER_EM;
  };
  const set = (line: Run[]): TextLine => ({
    style,
    width: widthOf(line),
    height: style.size * LEADING,
    glyphs: visualRuns(paragraph, withoutEndSpaces(line)).flatMap((run) => shape(run).glyphs),
  });
  if (widthOf(paragraph.characters) <= width) return [set(paragraph.characters)];

  const lines: Run[][] = [];
  const add = (piece: Run[]): void => {
    const last = lines.at(-1);
    if (last && widthOf([...last, ...piece]) <= width) last.push(...piece);
    else if (piece.length === 1 || widthOf(piece) <= width) lines.push([...piece]);
    else piece.forEach((character) => add([character]));
  };
  let start = 0;
  for (const { position } of new LineBreaker(paragraph.text)) {
    add(paragraph.characters.filter(({ index }) => start <= index && index < position));
    start = position;
  }
  return lines.map(set);
}

/** Breaks text, in any mix of scripts and directions, into lines no wider than `width`. */
export function wrap(text: string, style: Style, width: number): readonly TextLine[] {
  const key = `${style.size} ${style.weight} ${style.color} ${width} ${text}`;
  const known = recent.get(key);
  if (known) return known;
  const lines = withoutHidden(text)
    .normalize("NFC")
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map((line) => line.replace(/[ \p{Cc}]+/gu, " ").trim())
    .filter(Boolean)
    .flatMap((line) => fill(analyze(line, style.weight), style, width));
  recent.set(key, lines);
  return lines;
}
