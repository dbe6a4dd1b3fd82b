import { createHash } from "node:crypto";
import type { Account } from "../core/account";
import { inNairobi } from "../core/clock";

/** The merchant's Paybill, and its app at Daraja. */
export interface Paybill {
  name: "paybill";
  shortCode: string;
  /** Null until the app registers one. Confirmations then go to the address in its settings. */
  confirmationUrl: string | null;
  token: { value: string; expiresAt: number } | null;
  tokensIssued: number;
}

/** `person` has a masked number, `hashed` its SHA-256, and `business` none. */
export const PAYERS = ["person", "hashed", "business", "standing_order"] as const;

export interface PaybillPayment {
  receipt: string;
  shortCode: string;
  account: string;
  /** In cents. */
  amount: number;
  payer: (typeof PAYERS)[number];
  name: string;
  paidAt: number;
  /** The app's answer to the confirmation; null if none was sent or none came. */
  confirmationStatus: number | null;
}

export const newPaybill = (): Paybill => ({
  name: "paybill",
  shortCode: "600000",
  confirmationUrl: null,
  token: null,
  tokensIssued: 0,
});

/** Derived, so that state saved before the sandbox had a Paybill has them too. */
export function darajaKeys(account: Account): Record<"key" | "secret" | "callback", string> {
  const derive = (purpose: string): string =>
    createHash("sha256")
      .update(`${purpose}:${account.paystackSecretKey}`)
      .digest("hex")
      .slice(0, 40);
  return { key: derive("key"), secret: derive("secret"), callback: derive("callback") };
}

/** "2026-11-01T09:14:52", on a Nairobi clock. */
export const nairobi = (time: number): string => inNairobi(time).toISOString().slice(0, 19);
