export const CURRENCIES = ["KES", "PHP"] as const;
export type Currency = (typeof CURRENCIES)[number];

/** An integer count of cents or centavos. Every amount inside the app is one of these. */
export type Minor = number;

const MINOR_PER_MAJOR = 100;

const RULES: Record<Currency, { symbol: string; step: Minor; minimumCharge: Minor }> = {
  // M-Pesa moves whole shillings only.
  KES: { symbol: "KES\u00a0", step: 100, minimumCharge: 300 },
  PHP: { symbol: "₱", step: 1, minimumCharge: 1 },
};

/** For a top-up or a one-off payment, in whole shillings. */
export const ONE_OFF_LIMITS = { min: 3, max: 10_000_000 };

export const toMinor = (major: number): Minor => Math.round(major * MINOR_PER_MAJOR);
export const toMajor = (minor: Minor | bigint): number => Number(minor) / MINOR_PER_MAJOR;

/** The smallest amount that prices are rounded to. */
export const roundingStep = (currency: Currency): Minor => RULES[currency].step;
export const minimumCharge = (currency: Currency): Minor => RULES[currency].minimumCharge;

/** `amount × part ÷ whole`, rounded half up. The only place where a price is rounded. */
export function share(amount: Minor, part: number, whole: number, step: Minor): Minor {
  const divisor = BigInt(whole) * BigInt(step);
  return Number((2n * BigInt(amount) * BigInt(part) + divisor) / (2n * divisor)) * step;
}

export const sum = (amounts: readonly Minor[]): Minor => amounts.reduce((a, b) => a + b, 0);

const WHOLE = new Intl.NumberFormat("en-US");
const WITH_CENTS = new Intl.NumberFormat("en-US", { minimumFractionDigits: 2 });

export const formatCount = (count: number): string => WHOLE.format(count);

/** "1 seat" or "1,200 seats". */
export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** "KES 1,333" or "₱9.99". */
export function formatMoney(amount: Minor, currency: Currency): string {
  const { symbol, step } = RULES[currency];
  const format = step === MINOR_PER_MAJOR && amount % step === 0 ? WHOLE : WITH_CENTS;
  return `${amount < 0 ? "−" : ""}${symbol}${format.format(toMajor(Math.abs(amount)))}`;
}
