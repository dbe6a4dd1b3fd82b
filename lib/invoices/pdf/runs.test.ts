import { expect, test } from "vitest";
import { analyze, visualRuns } from "./runs";
import { shape } from "./shape";

function runsOf(text: string) {
  const paragraph = analyze(text, 400);
  return visualRuns(paragraph, paragraph.characters);
}

const leftToRight = (text: string) =>
  runsOf(text)
    .map((run) => run.text.trim())
    .filter(Boolean);

test.each([
  ["Ngũgĩ Peñafrancia Łódź Nguyễn Ọ̀ṣun ₱ −"],
  ["Ελληνική Ромашка"],
  ["شركة النور"],
  ["חברת אור"],
  ["የኢትዮጵያ ንግድ"],
  ["श्री कृष्ण ट्रेडिंग"],
  ["บริษัท น้ำดื่มไทย"],
  ["北京星辰 臺灣體育 株式会社さくら 한국상사"],
])("has a glyph for all of %s", (text) => {
  for (const run of runsOf(text)) {
    expect(run.text).not.toContain("\ufffd");
    expect(shape(run).glyphs.flatMap(({ parts }) => parts.map(({ id }) => id))).not.toContain(0);
  }
});

test("right-to-left words run from the right, around numbers and with brackets turned", () => {
  expect(leftToRight("Refund of: חברת אור (2026) טוב, Nairobi")).toEqual([
    "Refund of:",
    "טוב",
    "(",
    "2026",
    ")",
    "אור",
    "חברת",
    ", Nairobi",
  ]);
});

test("Arabic digits keep their order within right-to-left text", () => {
  expect(leftToRight("شركة ١٢٣")).toEqual(["١", "٢", "٣", "شركة"]);
});

test("Arabic letters take their joined shapes", () => {
  const glyphs = runsOf("ببب").flatMap((run) => shape(run).glyphs);
  expect(new Set(glyphs.map(({ parts }) => parts.map(({ id }) => id).join())).size).toBe(3);
});

test("a character that no font has is marked, and an invisible one is dropped", () => {
  expect(leftToRight("a\u200eᏣb")).toEqual(["a\ufffdb"]);
});
