import type { PricedTerms } from "@/lib/pricing/catalog";
import type { Minor } from "@/lib/pricing/money";
import type { ReversalNotice } from "./reversal-notices";

// These wait in the job queue across upgrades: add fields, never change one. Dates are ISO instants.

export interface UpcomingRenewal extends PricedTerms {
  dueAt: string;
  /** After credit. Old mail lacks this and the next two, until it is checked before sending. */
  amountDue: Minor;
  creditApplied: Minor;
  /** How it will be asked for, and when first. Null when it is left to the payer. */
  collect: { by: "card" | "prompt"; method: string; at: string; expired: boolean } | null;
}

/** The `reason` of a `payment_credited` notice whose bill another try had paid. */
export const PAID_TWICE = "This bill had already been paid.";

/** What happened to an organization, with the facts as they stood at that moment. */
export type Notice =
  | {
      kind: "receipt";
      reference: string;
      invoiceId: string;
      /** The next billing date, when the payment bought paid time. */
      paidThrough: string | null;
      /** An id for a receipt that is sent again, so that an inbox does not hide it as a duplicate. */
      copy?: string;
      /** A transfer that became credit, and may have fallen short of a bill. */
      partPayment?: boolean;
    }
  /** Money arrived for something that could no longer be applied. Sent instead of a receipt. */
  | { kind: "payment_credited"; reference: string; invoiceId: string; reason: string }
  | {
      kind: "renewal_reminder";
      renewal: UpcomingRenewal;
      /** Why the payer must act. `card_expiring` is the mail about a card that is running out. */
      cause:
        | "no_method"
        | "mobile_money"
        | "card_expiring"
        | "card_blocked"
        | "card_disputed"
        | "brought_forward"
        | "transfer";
      methodLabel: string | null;
    }
  /** A renewal that the payer may not expect: a yearly one, one at a new price, or by another method. */
  | {
      kind: "renewal_ahead";
      renewal: UpcomingRenewal;
      cause: "yearly" | "price" | "lower_price" | "method" | "trial" | "dispute_over";
    }
  /** The seller has moved the subscription to another price. Both prices are before any coupon. */
  | { kind: "price_moved"; terms: PricedTerms; newPrice: Minor; firstAt: string }
  /** A renewal was declined, went unanswered, or had nothing to be charged to. */
  | {
      kind: "renewal_unpaid";
      renewal: UpcomingRenewal;
      /** Null when nothing could be tried. */
      reason: string | null;
      nextTryAt: string | null;
      accessUntil: string;
      /** The operator has just given more time. */
      extended?: true;
    }
  /** Negative when a grant is taken back. */
  | { kind: "credit_granted"; amount: Minor; note?: string; paidBill: boolean }
  /** The bank wants the payer to confirm a renewal charge. */
  | { kind: "card_challenge"; amount: Minor; url: string }
  | { kind: "suspended"; renewal: UpcomingRenewal; endsAt: string }
  /** The invoice or credit note that an earlier mail carried unsigned. */
  | { kind: "signed_copy"; reference: string; invoiceId: string }
  | { kind: "invoice_corrected"; reference: string; invoiceId: string; creditNoteId: string }
  | { kind: "held" }
  | { kind: "released" }
  | { kind: "resumed" }
  | { kind: "cancellation_scheduled"; accessUntil: string }
  | { kind: "ended"; cause: "cancelled" | "unpaid" | "refunded" }
  | ReversalNotice;

export type NoticeOf<Kind extends Notice["kind"]> = Extract<Notice, { kind: Kind }>;

/** Goes to the billing address, else the owners, and to any addresses that get copies. */
export interface NoticeMail {
  organizationId: string;
  notice: Notice;
  /** The billing time of its cause. Old mail lacks it. */
  at?: string;
  /** Those whom the mail server put off, when the others already have it. */
  onlyTo?: string[];
}

/** A change in who can reach an organization, which its owners must hear of. */
export type OwnerAlert =
  | { about: "owner_added" | "owner_removed"; email: string }
  | { about: "token_created"; scope: string }
  | { about: "billing_email_changed"; before: string[]; now: string[] };

/** A mail to one person. Its link may hold a secret, so it waits encrypted. */
export type UserMail = { to: string; encryptedLink: string } & (
  | { kind: "password_reset" | "password_changed" | "confirm_email" | "confirm_new_email" }
  | { kind: "email_changed"; email: string }
  | { kind: "invitation"; organization: string; role: string }
  | { kind: "staff_invitation"; role: string }
  | { kind: "authenticator"; change: "enrolled" | "removed" | "recovered" | "locked" }
  /** `by` is null for the operator. */
  | { kind: "owner_alert"; organization: string | null; by: string | null; alert: OwnerAlert }
);

export type Mail = NoticeMail | UserMail;
