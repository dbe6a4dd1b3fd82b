import type { QuoteView } from "@/lib/contract/bills";
import type { Currency } from "@/lib/pricing/money";

/** When something happened, in the witness's own count. Racing things have spans that overlap. */
export interface Span {
  from: number;
  until: number;
}

/** What a page or a mail said of the next renewal. */
export interface Telling extends Span {
  organizationId: string;
  by: string;
  /** Null when it said that nothing would be charged. */
  next: { amount: number; at: number } | null;
}

/** A saved card's charge or a prompt that the worker sent, with no payer asking for it. */
export interface AutomaticCharge extends Span {
  organizationId: string;
  reference: string;
  amount: number;
  at: number;
  /** The gateway's name for the card. */
  token?: string;
}

/** A step towards a renewal that called the gateway. */
export interface Try {
  organizationId: string;
  at: number;
  /** The outage that it met, if any. */
  outage: Outage | null;
}

export interface Outage {
  gateway: "paystack" | "maya";
  name: string;
  start: number;
  end: number;
  /** The clients' calls that fail. Left out: all of them. */
  only?: string[];
}

export interface PriceEdit {
  currency: Currency;
  at: number;
  surcharge: number;
  /** Subscribers were moved to it. */
  moves: boolean;
}

/** `owner` is null when it is nobody's, as when the account number was wrong. */
export interface Pushed {
  owner: string | null;
  reversed: number;
  /** Staff have assigned it. */
  moved: boolean;
}

/** A dispute has a second round, with a new deadline, when the bank reopens it. */
export const roundOf = (disputeId: number, dueAt: number): string => `${disputeId} ${dueAt}`;

interface DisputeRound {
  reference: string;
  openedAt: number;
  /** When it was won or archived. Infinity if it was neither. */
  overAt: number;
}

interface Grant {
  organizationId: string;
  /** Negative when it takes credit back. */
  amount: number;
  /** Staff were told that it was done. */
  confirmed: boolean;
}

/** What payers, staff and gateways saw of the product, for the checks at the end to judge. */
export class Witness {
  readonly tellings: Telling[] = [];
  readonly automaticCharges: AutomaticCharge[] = [];
  readonly tries: Try[] = [];
  readonly priceEdits: PriceEdit[] = [];
  readonly outages: Outage[] = [];
  /** By the reference that was to pay each. */
  readonly quotes = new Map<string, QuoteView>();
  readonly disputeRounds = new Map<string, DisputeRound>();
  /** By round: when the worker had dealt with a webhook about it. Infinity until then. */
  readonly disputesHeard = new Map<string, number>();
  /** By receipt. */
  readonly pushed = new Map<string, Pushed>();
  /** The sums of the receipts that staff recorded by hand. */
  readonly recorded = new Map<string, number>();
  /** By the note that staff wrote on each. */
  readonly grants = new Map<string, Grant>();
  private count = 0;

  /** The clock is too coarse to order racing things by. */
  tick(): number {
    return ++this.count;
  }
}
