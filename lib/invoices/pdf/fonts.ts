import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as harfbuzz from "harfbuzzjs";

export type Weight = 400 | 600;

/** One file at one weight. */
export interface Font {
  id: number;
  shaper: harfbuzz.Font;
}

/** Fontsource ships a family as files that each cover some ranges of characters. */
interface Slice {
  file: string;
  face?: harfbuzz.Face;
  fonts: Map<Weight, Font>;
}

interface Woff2 {
  onRuntimeInitialized(): void;
  decompress(woff2: Uint8Array): Uint8Array | false;
}

/** Every font is scaled to this, which is also how a PDF measures glyphs. */
export const UNITS_PER_EM = 1000;

const JAPANESE = "noto-sans-jp";
const FAMILIES = [
  "noto-sans",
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

const require = createRequire(import.meta.url);
// The package's own entry is asynchronous, and a font is opened in the middle of setting a line.
const woff2 = require("wawoff2/build/decompress_binding.js") as Woff2;
await new Promise<void>((resolve) => (woff2.onRuntimeInitialized = resolve));

// Unpacking a file costs more than a whole invoice, so each stays open while the thread lives.
const slicesByFamily = new Map<string, Map<number, Slice[]>>();
let fontsOpened = 0;

/** The slices that may have each character. */
function readSlices(family: string): Map<number, Slice[]> {
  const index = require.resolve(`@fontsource-variable/${family}/unicode.json`);
  const subsets = JSON.parse(readFileSync(index, "utf8")) as Record<string, string>;
  const slices = new Map<number, Slice[]>();
  for (const [subset, ranges] of Object.entries(subsets)) {
    const name = `files/${family}-${subset.replace(/[[\]]/g, "")}-wght-normal.woff2`;
    const alone: Slice[] = [{ file: index.replace(/unicode\.json$/, name), fonts: new Map() }];
    for (const range of ranges.split(",")) {
      const [first = "", last = first] = range.trim().slice("U+".length).split("-");
      for (let point = parseInt(first, 16); point <= parseInt(last, 16); point++) {
        const earlier = slices.get(point);
        // As in CSS, a later subset wins over an earlier one.
        slices.set(point, earlier ? [...alone, ...earlier] : alone);
      }
    }
  }
  return slices;
}

function remember<K, T>(cache: Map<K, T>, key: K, make: () => T): T {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as T;
}

function openFace(file: string): harfbuzz.Face {
  const bytes = woff2.decompress(readFileSync(file));
  if (!bytes) throw new Error(`The font ${file} is damaged`);
  return new harfbuzz.Face(new harfbuzz.Blob(bytes));
}

function openFont(slice: Slice, weight: Weight): Font {
  const shaper = new harfbuzz.Font((slice.face ??= openFace(slice.file)));
  shaper.setScale(UNITS_PER_EM, UNITS_PER_EM);
  shaper.setVariations([new harfbuzz.Variation("wght", weight)]);
  return { id: ++fontsOpened, shaper };
}

/** Finds a font that has every character of `text`. `context` is the paragraph around it. */
export function findFont(text: string, weight: Weight, context: string): Font | undefined {
  const points = [...text].map((character) => character.codePointAt(0) ?? 0);
  const isJapanese = JAPANESE_SCRIPTS.test(text) && KANA.test(context);
  for (const family of isJapanese ? [JAPANESE, ...FAMILIES] : FAMILIES) {
    const slices = remember(slicesByFamily, family, () => readSlices(family));
    for (const slice of slices.get(points[0] ?? 0) ?? []) {
      if (!points.every((point) => slices.get(point)?.includes(slice))) continue;
      const font = remember(slice.fonts, weight, () => openFont(slice, weight));
      if (points.every((point) => font.shaper.nominalGlyph(point))) return font;
    }
  }
  return undefined;
}
