import type { PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import type { SubscriptionStatus } from "@/lib/pricing/subscription";

// These wait in the job queue across upgrades: add fields, never change one. Dates are ISO instants.

/** An organization's plan, credit and next charge at one moment. */
export interface Standing {
  at: string;
  credit: Minor;
  subscription: { terms: PricedTerms; status: SubscriptionStatus; paidThrough: string } | null;
  nextCharge: {
    dueAt: string;
    /** After credit. */
    amountDue: Minor;
    methodLabel: string | null;
    /** Why it will not pay itself. */
    needsAction: string | null;
  } | null;
}

/** What a refund or chargeback took back, and what that left. */
export interface ReversalFacts {
  source: "operator" | "gateway" | "chargeback";
  undidChange: boolean;
  creditTaken: Minor;
  creditReturned: Minor;
  timeTaken: Minor;
  owed: Minor;
  after: Standing;
}

interface AboutRefund {
  reference: string;
  amount: Minor;
}

export type ReversalNotice =
  /** The gateway accepted it and has yet to pay it out, but what it bought is already taken back. */
  | (AboutRefund & { kind: "refund_started"; methodLabel: string | null; facts: ReversalFacts })
  | (AboutRefund & {
      kind: "refunded";
      creditNoteId: string;
      /** Missing in mail that an earlier release queued. */
      facts?: ReversalFacts;
      /** Set when the seller sent the money without the gateway. */
      manual?: { sentBy: string | null };
      /** It was another organization's transfer, and no money went back. */
      misdirected?: boolean;
    })
  | (AboutRefund & { kind: "refund_failed"; credited: Minor; after: Standing });
