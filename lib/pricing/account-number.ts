/** The account number in what a payer typed, if it has the shape of one. */
export function readAccountNumber(typed: string): string | null {
  const digits = typed
    .normalize("NFKC")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/o/gi, "0");
  return /^[1-9]\d{7}$/.test(digits) ? digits : null;
}
