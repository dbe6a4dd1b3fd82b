import { readFileSync } from "node:fs";
import path from "node:path";
import { create, type Font } from "fontkit";

export type Weight = 400 | 600;

/** Finds a font that has every character of `text`. `context` is the paragraph around it. */
export type FindFont = (text: string, weight: Weight, context: string) => Font | undefined;

/** Fontsource ships a family as files that each cover some ranges of characters. */
interface Slice {
  file: string;
  ranges: [first: number, last: number][];
}

const BASE = "noto-sans";
const JAPANESE = "noto-sans-jp";
const FAMILIES = [
  BASE,
  "noto-sans-arabic",
  "noto-sans-hebrew",
  "noto-sans-ethiopic",
  "noto-sans-devanagari",
  "noto-sans-thai",
  "noto-sans-sc",
  "noto-sans-tc",
  JAPANESE,
  "noto-sans-kr",
  "noto-emoji",
];

// Japanese draws some Han characters in its own way, and kana give the language away.
const KANA = /[\p{sc=Hiragana}\p{sc=Katakana}]/u;
const JAPANESE_SCRIPTS = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

const slicesByFamily = new Map<string, Slice[]>();
const baseFonts = new Map<string, Font>();

function readSlices(family: string): Slice[] {
  // Not imported, because the bundler would then try to follow the path.
  const { createRequire } = process.getBuiltinModule("node:module");
  const { resolve } = createRequire(path.join(process.cwd(), "package.json"));
  const index = resolve(`@fontsource-variable/${family}/unicode.json`);
  const subsets = JSON.parse(readFileSync(index, "utf8")) as Record<string, string>;
  // As in CSS, a later subset wins over an earlier one.
  return Object.entries(subsets)
    .reverse()
    .map(([subset, ranges]) => ({
      file: index.replace(
        /unicode\.json$/,
        `files/${family}-${subset.replace(/[[\]]/g, "")}-wght-normal.woff2`,
      ),
      ranges: ranges.split(",").map((range) => {
        const [first = "", last = first] = range.trim().slice("U+".length).split("-");
        return [parseInt(first, 16), parseInt(last, 16)];
      }),
    }));
}

function remember<T>(cache: Map<string, T>, key: string, make: () => T): T {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

function openFont(file: string, weight: Weight): Font {
  const font = (create(readFileSync(file)) as Font).getVariation({ wght: weight });
  // pdfkit takes fonts of one name for the same font, and every weight has its file's name.
  const value = path.basename(file).replace("wght-normal.woff2", String(weight));
  return Object.defineProperty(font, "postscriptName", { value });
}

/** One for each document. Files open when first needed, and only the base family's stay open. */
export function createFontFinder(): FindFont {
  const documentFonts = new Map<string, Font>();
  return (text, weight, context) => {
    const points = [...text].map((character) => character.codePointAt(0) ?? 0);
    const covers = ({ ranges }: Slice): boolean =>
      points.every((point) => ranges.some(([first, last]) => first <= point && point <= last));
    const isJapanese = JAPANESE_SCRIPTS.test(text) && KANA.test(context);
    for (const family of isJapanese ? [JAPANESE, ...FAMILIES] : FAMILIES) {
      const slices = remember(slicesByFamily, family, () => readSlices(family));
      const cache = family === BASE ? baseFonts : documentFonts;
      for (const { file } of slices.filter(covers)) {
        const font = remember(cache, `${weight} ${file}`, () => openFont(file, weight));
        if (points.every((point) => font.hasGlyphForCodePoint(point))) return font;
      }
    }
    return undefined;
  };
}
