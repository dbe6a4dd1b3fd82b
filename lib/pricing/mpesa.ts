// Carrier prefixes from Google's libphonenumber (Apache-2.0), after the country code.
const CARRIER_PREFIXES: Record<string, string> = {
  Safaricom: "11 14 18 70 71 72 74 757 758 759 768 769 79",
  Airtel: "10 73 75 761 762 78",
  Telkom: "120 77",
  Equitel: "124 763 764 765 766",
  Faiba: "747",
  "Homeland Media": "744",
  "Mobile Pay": "760",
  "Sema Mobile": "767",
  Infura: "121",
  "NRG Media": "13",
};

const CARRIER_BY_PREFIX = new Map(
  Object.entries(CARRIER_PREFIXES).flatMap(([carrier, prefixes]) =>
    prefixes.split(" ").map((prefix) => [prefix, carrier] as const),
  ),
);

// Spaces of any kind, invisible marks, dashes, brackets and dots.
const DECORATION = /[\s\p{Cf}\p{Pd}\u2212().]/gu;
const KENYAN_MOBILE = /^(?:(?:\+|00)?254)?0?((?:7\d\d|10[0-8]|1[18]\d|12[014]|130|14[0-5])\d{6})$/;

export type MpesaNumber =
  { ok: true; phone: string } | { ok: false; carrier: string | null; problem: string };

/** Reads a number as people type or paste it, into `254XXXXXXXXX`. */
export function readMpesaNumber(typed: string): MpesaNumber {
  const national = KENYAN_MOBILE.exec(typed.normalize("NFKC").replace(DECORATION, ""))?.[1];
  const carrier =
    national &&
    (CARRIER_BY_PREFIX.get(national.slice(0, 3)) ?? CARRIER_BY_PREFIX.get(national.slice(0, 2)));
  if (!carrier) {
    const problem = "Enter a Kenyan mobile number, such as 0712 345 678.";
    return { ok: false, carrier: null, problem };
  }
  if (carrier !== "Safaricom") {
    const problem = `This number is on ${carrier}. M-Pesa needs a Safaricom number; use one, or pay by card.`;
    return { ok: false, carrier, problem };
  }
  return { ok: true, phone: `254${national}` };
}

/** "0712 345 678". */
export const formatPhone = (phone: string): string =>
  phone.replace(/^254(\d{3})(\d{3})(\d{3})$/, "0$1 $2 $3");

/** How long the payer has to enter their PIN. */
export const PROMPT_SECONDS = 180;

/** Maya gives card payments a receipt number too. */
export const receiptName = (methodLabel: string | null): string =>
  methodLabel?.startsWith("M-Pesa") ? "M-Pesa receipt" : "Receipt number";
