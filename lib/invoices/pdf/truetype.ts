import { UNITS_PER_EM } from "./fonts";
import { BLANK, outlineOf } from "./outline";
import type { Glyph } from "./shape";

/** Noto Sans's own. */
export const ASCENT = 1069;
export const DESCENT = -293;
/** Left, bottom, right and top, with room for stacked marks and the widest ligature. */
export const BOUNDS = [-1000, -1000, 3000, 2000];

function words(values: number[]): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  values.forEach((value, n) => bytes.writeUInt16BE(value & 0xffff, 2 * n));
  return bytes;
}

const long = (value: number): number[] => [value >>> 16, value];
const zeros = (count: number): number[] => Array<number>(count).fill(0);
const padded = (table: Buffer): Buffer => Buffer.concat([table], Math.ceil(table.length / 4) * 4);

function checksum(table: Buffer): number {
  let total = 0;
  for (let at = 0; at < table.length; at += 4) total = (total + table.readInt32BE(at)) | 0;
  return total;
}

/** `tables` are in the order of their names. */
function fontFile(tables: Record<string, Buffer>): Buffer {
  const count = Object.keys(tables).length;
  const power = Math.floor(Math.log2(count));
  const directory = [words([1, 0, count, 16 << power, power, 16 * count - (16 << power)])];
  let offset = 12 + 16 * count;
  const bodies = Object.entries(tables).map(([name, table]) => {
    const body = padded(table);
    directory.push(Buffer.from(name), words([checksum(body), offset, table.length].flatMap(long)));
    offset += body.length;
    return body;
  });
  return Buffer.concat([...directory, ...bodies]);
}

/** A font of just these glyphs, numbered from 1, with only the tables that a PDF needs. */
export function trueType(glyphs: Glyph[]): Buffer {
  const outlines = [BLANK, ...glyphs.map(outlineOf)];
  const widths = [0, ...glyphs.map(({ width }) => width)];
  const most = (what: "points" | "contours"): number =>
    Math.max(...outlines.map((outline) => outline[what]));
  const metrics: number[] = [];
  const offsets = long(0);
  let end = 0;
  outlines.forEach(({ bytes, left }, n) => {
    metrics.push(widths[n] ?? 0, left);
    offsets.push(...long((end += bytes.length)));
  });
  // The fields are those of https://learn.microsoft.com/typography/opentype/spec/, in order.
  const [version, magic, noDates, longOffsets] = [[1, 0], long(0x5f0f3cf5), zeros(8), 1];
  const head = [version, version, long(0), magic, 3, UNITS_PER_EM, noDates, BOUNDS, 0, 6, 2];
  const hhea = [version, ASCENT, DESCENT, 0, Math.max(...widths), zeros(3), 1, zeros(7)];
  const maxp = [version, outlines.length, most("points"), most("contours"), 0, 0, 1, zeros(8)];
  return fontFile({
    glyf: Buffer.concat(outlines.map(({ bytes }) => bytes)),
    head: words([...head.flat(), longOffsets, 0]),
    hhea: words([...hhea.flat(), outlines.length]),
    hmtx: words(metrics),
    loca: words(offsets),
    maxp: words(maxp.flat()),
  });
}
