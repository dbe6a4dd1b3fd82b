import { LRUCache } from "lru-cache";
import type { Glyph } from "./shape";

interface Point {
  x: number;
  y: number;
  onCurve: boolean;
}

/** A glyph's entry in a TrueType `glyf` table, with what the other tables say about it. */
export interface Outline {
  bytes: Uint8Array;
  left: number;
  points: number;
  contours: number;
}

export const BLANK: Outline = { bytes: new Uint8Array(), left: 0, points: 0, contours: 0 };

const CACHED_OUTLINES = 5_000;
const REACH = 16_000;
const ON_CURVE = 0x01;
/** The contours of a variable font overlap, and Apple's viewers need to be told. */
const OVERLAPS = 0x40;

const recent = new LRUCache<string, Outline>({ max: CACHED_OUTLINES });

/** A pile of marks can rise further than the format counts. */
const inReach = (value: number): number => Math.round(Math.min(Math.max(value, -REACH), REACH));

function contoursOf({ font, parts }: Glyph): Point[][] {
  const contours: Point[][] = [];
  for (const { id, x, y } of parts) {
    // These fonts draw with lines and quadratic curves, whose last point alone is on the curve.
    for (const { type, values } of font.shaper.glyphToJson(id)) {
      if (type === "M") contours.push([]);
      for (let at = 0; at < values.length; at += 2) {
        contours.at(-1)?.push({
          x: inReach(x + (values[at] ?? 0)),
          y: inReach(y + (values[at + 1] ?? 0)),
          onCurve: at === values.length - 2,
        });
      }
    }
  }
  // A path ends where it began, and a TrueType contour closes by itself.
  return contours.map((points) => points.slice(0, -1)).filter((points) => points.length > 0);
}

function encode(contours: Point[][]): Outline {
  const points = contours.flat();
  if (points.length === 0) return BLANK;
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const left = Math.min(...xs);
  let count = 0;
  const ends = contours.map((contour) => (count += contour.length) - 1);
  const box = [left, Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  const header = [contours.length, ...box, ...ends, 0];

  const bytes = Buffer.alloc(Math.ceil((2 * header.length + 5 * points.length) / 4) * 4);
  let at = 0;
  for (const word of header) at = bytes.writeUInt16BE(word & 0xffff, at);
  points.forEach(({ onCurve }, n) => (bytes[at++] = (onCurve ? ON_CURVE : 0) | (n ? 0 : OVERLAPS)));
  for (const axis of [xs, ys]) {
    axis.forEach((value, n) => (at = bytes.writeInt16BE(value - (axis[n - 1] ?? 0), at)));
  }
  return { bytes, left, points: points.length, contours: contours.length };
}

export function outlineOf(glyph: Glyph): Outline {
  let outline = recent.get(glyph.key);
  if (!outline) recent.set(glyph.key, (outline = encode(contoursOf(glyph))));
  return outline;
}
