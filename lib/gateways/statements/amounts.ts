import { type Minor, toMinor } from "@/lib/pricing/money";
import { textOf } from "./columns";
import type { Cell } from "./types";

type Mark = "." | ",";

const LARGEST_MAJOR = 1e12;
/** A spreadsheet's sums are off in the last of their 15 digits, never by this much of a cent. */
const NOISE = 0.02;

const PATTERNS: Record<Mark, RegExp> = {
  ".": /^(\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})?(\.\d+)?$/,
  ",": /^(\d+|[1-9]\d{0,2}(\.\d{3})+)?(,\d+)?$/,
};

function split(cell: string): { negative: boolean; digits: string } {
  const text = textOf(cell)
    .replace(/k(shs?|es)\.?|\/[=-]$/gi, "")
    .replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, "")
    .replace(/[−–—]/, "-")
    .trim();
  const signed = /^(?:\((.*)\)|-(.*)|(.*)-)$/.exec(text);
  const digits = signed ? (signed[1] ?? signed[2] ?? signed[3] ?? "") : text.replace(/^\+/, "");
  return { negative: signed !== null, digits: digits.trim() };
}

const marksThatFit = (digits: string): Mark[] =>
  ([".", ","] as const).filter((mark) => PATTERNS[mark].test(digits));

function inCents(major: number): Minor | null {
  const minor = toMinor(major);
  const isExact = Math.abs(major * 100 - minor) < NOISE && Math.abs(major) < LARGEST_MAJOR;
  return isExact ? minor : null;
}

/**
 * Gives a reader for one file's amounts, whose answer is null where a cell is no amount or could
 * be two. "1,234" and "1.234" go by the decimal mark that the file's other amounts show.
 */
export function amountReader(cells: Cell[]): (cell: Cell) => Minor | null {
  const shown = new Set<Mark>();
  for (const cell of cells) {
    const [mark, other] = typeof cell === "string" ? marksThatFit(split(cell).digits) : [];
    if (mark && !other) shown.add(mark);
  }
  const [fileMark] = shown.size === 1 ? shown : [];

  return (cell) => {
    if (typeof cell === "number") return inCents(cell);
    const { negative, digits } = split(cell);
    const marks = marksThatFit(digits);
    // Kenya groups thousands with commas, so they need no more proof.
    const isPlain = !/[.,]/.test(digits) || (shown.size === 0 && digits.includes(","));
    const mark = marks.length < 2 ? marks[0] : isPlain ? "." : fileMark;
    if (!mark) return null;
    const major = Number(digits.replaceAll(mark === "." ? "," : ".", "").replace(",", "."));
    return inCents(negative ? 0 - major : major);
  };
}
