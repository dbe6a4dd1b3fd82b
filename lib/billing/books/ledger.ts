import { insertRows, type Write } from "@/lib/platform/db/writes";
import { newId } from "@/lib/platform/ids";
import { type Minor, sum } from "@/lib/pricing/money";

export type LedgerAccount =
  /** Money that a gateway took or a payer pushed, less what went back and the fees. */
  | "gateway"
  /** What the organization can spend here. */
  | "credit"
  /** Too small to charge, so owed at the next renewal. */
  | "carried"
  | "subscription_sales"
  | "one_off_sales"
  /** Money in the wrong amount or currency, or with no known payer. It waits for the operator. */
  | "suspense"
  /** Refunds that the gateway has accepted and not yet paid. */
  | "refunds_due"
  | "goodwill"
  /** What a gateway kept for taking a payment. */
  | "fees"
  /** Reversed money whose purchase was already used up. */
  | "owed";

export type PostingKind =
  | "payment"
  | "fee"
  | "unused_time"
  | "take_back"
  | "grant"
  | "refund"
  | "refund_failed"
  | "unmatched";

/** Debits are positive, credits negative. */
export type Legs = Partial<Record<LedgerAccount, Minor>>;

export interface Posting {
  kind: PostingKind;
  description: string;
  legs: Legs;
  paymentId?: string;
  refundId?: string;
  /** The organization's own, unless given. */
  currency?: string;
}

export function insertPostings(
  owner: { id: string | null; currency: string },
  postings: readonly Posting[],
  now: Date,
): Write {
  const data = postings.flatMap(({ legs, currency = owner.currency, ...posting }) => {
    if (sum(Object.values(legs)) !== 0) throw new Error(`Unbalanced ${posting.kind} posting`);
    const shared = { currency, organizationId: owner.id, postingId: newId("post"), ...posting };
    return Object.entries(legs)
      .filter(([, amount]) => amount !== 0)
      .map(([account, amount]) => ({ account, amount, createdAt: now, ...shared }));
  });
  return insertRows("ledger_entries", data);
}
