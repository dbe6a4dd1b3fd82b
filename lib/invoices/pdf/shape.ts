import * as harfbuzz from "harfbuzzjs";
import { LRUCache } from "lru-cache";
import { sum } from "@/lib/pricing/money";
import type { Font } from "./fonts";
import type { Run } from "./runs";

/** All that is drawn for one character, or for several that join. It is copied out as `text`. */
export interface Glyph {
  /** The same for glyphs that look and read the same. */
  key: string;
  text: string;
  font: Font;
  /** The font's own shapes, each with its place. */
  parts: { id: number; x: number; y: number }[];
  width: number;
  /** How much closer than its width the next glyph stands. */
  kerning: number;
}

/** From left to right, in thousandths of the font's size. */
interface Shaped {
  glyphs: Glyph[];
  width: number;
}

const CACHED_GLYPHS = 10_000;

const buffer = new harfbuzz.Buffer();
const recent = new LRUCache<string, Shaped>({
  maxSize: CACHED_GLYPHS,
  sizeCalculation: ({ glyphs }) => glyphs.length + 1,
});

function shapeAnew({ font, text, typed }: Run): Shaped {
  buffer.reset();
  buffer.setClusterLevel(harfbuzz.ClusterLevel.MONOTONE_CHARACTERS);
  buffer.addText(text);
  buffer.guessSegmentProperties();
  harfbuzz.shape(font.shaper, buffer);
  const positions = buffer.getGlyphPositions();
  const clusters = new Map<number, Pick<Glyph, "parts" | "width"> & { advance: number }>();
  buffer.getGlyphInfos().forEach(({ codepoint: id, cluster: start }, index) => {
    const { xAdvance = 0, xOffset = 0, yOffset = 0 } = positions[index] ?? {};
    const cluster = clusters.get(start) ?? { parts: [], width: 0, advance: 0 };
    cluster.parts.push({ id, x: cluster.advance + xOffset, y: yOffset });
    cluster.width += xAdvance && font.shaper.glyphHAdvance(id);
    cluster.advance += xAdvance;
    clusters.set(start, cluster);
  });
  const starts = [...clusters.keys()].sort((a, b) => a - b);
  const glyphs = [...clusters].map(([start, { parts, width, advance }]): Glyph => {
    const own = typed ?? text.slice(start, starts[starts.indexOf(start) + 1]);
    const key = `${font.id} ${parts.map(({ id, x, y }) => `${id},${x},${y}`).join()} ${width} ${own}`;
    return { key, text: own, font, parts, width, kerning: width - advance };
  });
  return { glyphs, width: sum(glyphs.map(({ width, kerning }) => width - kerning)) };
}

/** Picks and places a run's glyphs by its script's rules: joining, ligatures, marks and kerning. */
export function shape(run: Run): Shaped {
  const key = `${run.font.id} ${run.typed ?? ""} ${run.text}`;
  let shaped = recent.get(key);
  if (!shaped) recent.set(key, (shaped = shapeAnew(run)));
  return shaped;
}
