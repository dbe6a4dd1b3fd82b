const SHILLINGS = String.raw`(?:kes|k\.?\s?shs?|shs?|shillings?|bob)\.?`;
const DIGITS = String.raw`\d+|\d{1,3}(?:[, ]\d{3})+`;
// No cents: ".00", or the "/=" and "/-" that are written after a sum in Kenya.
const WHOLE = String.raw`(?:\.0{1,2})?(?: ?(?:\/ ?[=-]|=))?`;
const TYPED = new RegExp(`^(?:${SHILLINGS}:? ?)?(${DIGITS})${WHOLE}(?: ?${SHILLINGS})?$`, "i");

/** Reads "5000", "5,000" or "Ksh5000/=". Null unless it is a whole number within the limits. */
export function readWholeNumber(typed: string, min: number, max: number): number | null {
  const text = typed
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replace(/\p{Pd}/gu, "-")
    .replace(/\s+/g, " ")
    .trim();
  const value = Number(TYPED.exec(text)?.[1]?.replace(/\D/g, ""));
  return value >= min && value <= max ? value : null;
}
