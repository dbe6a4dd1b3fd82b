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

/** What payers and gateways saw of the product, for the checks at the end to judge. */
export class Witness {
  readonly tellings: Telling[] = [];
  readonly automaticCharges: AutomaticCharge[] = [];
  readonly tries: Try[] = [];
  readonly priceEdits: PriceEdit[] = [];
  readonly outages: Outage[] = [];
  /** By the reference that was to pay each. */
  readonly quotes = new Map<string, QuoteView>();
  /** By id: when the worker had dealt with a webhook about it. Infinity until then. */
  readonly disputesHeard = new Map<number, number>();
  /** By receipt. `owner` is null when the account number was wrong; staff may have `moved` it. */
  readonly pushed = new Map<string, { owner: string | null; reversed: number; moved: boolean }>();
  private count = 0;

  /** The clock is too coarse to order racing things by. */
  tick(): number {
    return ++this.count;
  }
}
