import { readFileSync, statSync } from "node:fs";
import { inflateSync } from "node:zlib";

const MAX_BYTES = 500_000;
/** A PNG is unpacked for every PDF. */
const MAX_PNG_PIXELS = 1_000_000;

/** pdfkit unpacks a PNG where no caller can catch its failure, so a damaged one must not reach it. */
function pngProblem(png: Buffer): string | null {
  if (png.readUInt32BE(16) * png.readUInt32BE(20) > MAX_PNG_PIXELS) {
    return "must have at most a million pixels, such as 1200 × 400";
  }
  const parts: Buffer[] = [];
  for (let at = 8; png.toString("latin1", at + 4, at + 8) !== "IEND";) {
    const end = at + 8 + png.readUInt32BE(at);
    if (png.toString("latin1", at + 4, at + 8) === "IDAT") parts.push(png.subarray(at + 8, end));
    at = end + 4;
  }
  inflateSync(Buffer.concat(parts), { maxOutputLength: MAX_PNG_PIXELS * 10 });
  return null;
}

/** The picture, or what is wrong with the file. */
export function readLogo(file: string): Buffer | string {
  let bytes: Buffer;
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > MAX_BYTES) return "must be a file of at most 500 KB";
    bytes = readFileSync(file);
  } catch {
    return "must be the path of a file that can be read";
  }
  const start = bytes.toString("hex", 0, 4);
  if (start.startsWith("ffd8ff")) return bytes;
  if (start !== "89504e47") return "must be a PNG or JPEG picture";
  try {
    return pngProblem(bytes) ?? bytes;
  } catch {
    return "is a damaged PNG. Save it again";
  }
}
