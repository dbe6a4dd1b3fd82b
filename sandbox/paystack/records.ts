import type { CardEntry, DeclineCode } from "./cards";

export const transactionStatuses = [
  "abandoned",
  "ongoing",
  "pending",
  "success",
  "failed",
  "reversal-pending",
  "reversed",
] as const;

/** Amounts are in cents and times in Unix milliseconds, here and below. */
export interface Transaction {
  id: number;
  reference: string;
  kind: "checkout" | "prompt" | "saved_card";
  status: (typeof transactionStatuses)[number];
  email: string;
  /** What the payer is charged, which may include the fee. */
  amount: number;
  requestedAmount: number;
  currency: string;
  fees: number;
  metadata: unknown;
  createdAt: number;
  paidAt?: number;
  accessCode: string;
  callbackUrl?: string;
  channels?: string[];
  linkExpired?: boolean;
  phone?: string;
  receiptNumber?: string;
  authorizationCode?: string;
  failure?: { text: string; code?: DeclineCode };
}

export const cardBehaviors = [
  "succeed",
  "decline",
  "challenge",
  "pending",
  "too_many_failures",
] as const;

export interface Authorization {
  code: string;
  email: string;
  /** Absent for M-Pesa. */
  card?: CardEntry;
  reusable: boolean;
  active: boolean;
  behavior: (typeof cardBehaviors)[number];
  declineCode?: DeclineCode;
  declineHttpStatus?: 200 | 400;
}

export const refundStatuses = [
  "pending",
  "processing",
  "needs-attention",
  "processed",
  "failed",
] as const;

export interface Refund {
  id: number;
  reference: string;
  amount: number;
  status: (typeof refundStatuses)[number];
  /** Where it ends when left alone. */
  outcome: "processed" | "failed" | "needs-attention";
  merchantNote?: string;
  customerNote?: string;
  createdAt: number;
  updatedAt: number;
}

export const resolutions = ["merchant-accepted", "declined", "auto-accepted"] as const;

export interface Dispute {
  id: number;
  reference: string;
  amount: number;
  category: string;
  resolution: (typeof resolutions)[number] | null;
  createdAt: number;
  dueAt: number;
  resolvedAt?: number;
  archived?: boolean;
}
