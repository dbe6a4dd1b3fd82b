export const SECOND = 1000;
export const HOUR = 3600 * SECOND;
export const DAY = 24 * HOUR;

export class Clock {
  shiftMs = 0;

  constructor(private readonly source: () => Date = () => new Date()) {}

  /** The gateways' time, which decides expiry and refund days. */
  now(): number {
    return this.unshifted() + this.shiftMs;
  }

  /** The time that the app shares. Signatures carry it, or a shift would make them all stale. */
  unshifted(): number {
    return this.source().getTime();
  }
}

export function iso(time: number): string {
  return new Date(time).toISOString();
}

/** A date whose UTC fields read as Nairobi's wall clock. */
export const inNairobi = (time: number): Date => new Date(time + 3 * HOUR);
