import type { Channel, PaymentFlow, PaymentPurpose } from "@/lib/platform/db/generated/enums";
import type { Currency, Minor } from "@/lib/pricing/money";
import type { Subscription } from "@/lib/pricing/subscription";
import type { Timeline } from "@/lib/pricing/timeline";

export interface SavedMethod {
  id: string;
  channel: Channel;
  brand: string | null;
  last4: string | null;
  expMonth: number | null;
  expYear: number | null;
  phone: string | null;
  email: string | null;
  encryptedToken: string | null;
  blockedReason: string | null;
}

/** A saved-card charge or a prompt whose outcome is not known yet. */
export interface OpenCharge {
  reference: string;
  flow: PaymentFlow;
  purpose: PaymentPurpose;
  phone: string | null;
  createdAt: Date;
}

/** An organization with all that billing decisions rest on. The Prisma schema explains the fields. */
export interface Customer {
  id: string;
  name: string;
  currency: Currency;
  legalName: string | null;
  address: string | null;
  billingEmail: string | null;
  taxPin: string | null;
  creditBalance: Minor;
  creditReserved: Minor;
  carriedAmount: Minor;
  chosenMethodId: string | null;
  lastUsedMethodId: string | null;
  promptsEnabled: boolean;
  heldAt: Date | null;
  testClock: Date | null;
  /** The latest, which may have ended. */
  subscription: Subscription | null;
  defaultMethod: SavedMethod | null;
  openCharges: OpenCharge[];
}

export const availableCredit = (customer: Customer): Minor =>
  customer.creditBalance - customer.creditReserved;

export const liveSubscription = ({ subscription }: Customer): Subscription | null =>
  subscription?.status === "cancelled" ? null : subscription;

export const timelineOf = (customer: Customer, subscription: Subscription): Timeline => ({
  subscription,
  currency: customer.currency,
  byPrompt: customer.promptsEnabled && customer.defaultMethod?.channel === "mobile_money",
  held: customer.heldAt !== null,
});
