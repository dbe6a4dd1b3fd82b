import type { Channel, PaymentFlow, PaymentPurpose } from "@/lib/platform/db/generated/enums";
import { type Currency, type Minor, sum } from "@/lib/pricing/money";
import type { Subscription } from "@/lib/pricing/subscription";
import type { PriceBook, Terms } from "@/lib/pricing/catalog";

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
  disputed: boolean;
  lastFailure: string | null;
  recency: number;
}

/** A saved-card charge or a prompt whose outcome is not known yet. */
export interface OpenCharge {
  reference: string;
  flow: PaymentFlow;
  purpose: PaymentPurpose;
  phone: string | null;
  createdAt: Date;
  billKey: string | null;
  creditReserved: Minor;
  /** The bank is waiting for the payer to confirm it. */
  challenged: boolean;
}

/** A pending payment that awaits a transfer. The last three fields are a change's or a renewal's. */
export interface AwaitedOrder extends Terms {
  reference: string;
  purpose: "purchase" | "change" | "renewal";
  description: string;
  billKey: string;
  /** Before credit. */
  total: Minor;
  /** What its payment says is due. */
  amount: Minor;
  createdAt: Date;
  subscriptionId: string | null;
  version: number | null;
  after: string | null;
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
  accountNumber: string | null;
  paysByTransfer: boolean;
  heldAt: Date | null;
  testClock: Date | null;
  usedCoupons: string[];
  /** Its currency's, as it stands now. */
  priceBook: PriceBook;
  /** The latest, which may have ended. */
  subscription: Subscription | null;
  /** The one that most recently paid or was added comes first. */
  methods: SavedMethod[];
  openCharges: OpenCharge[];
  order: AwaitedOrder | null;
}

export const availableCredit = (customer: Customer): Minor =>
  customer.creditBalance - customer.creditReserved;

/** Credit that other tries at a bill have reserved is still that bill's to spend. */
export const creditFor = (customer: Customer, billKey: string | null): Minor =>
  availableCredit(customer) +
  sum(
    customer.openCharges.map((open) =>
      billKey && open.billKey === billKey ? open.creditReserved : 0,
    ),
  );

/** Whether a payment, an open charge or an order is a try at the renewal's bill. */
export const paysRenewal = (attempt: { billKey: string | null } | null): boolean =>
  attempt?.billKey?.startsWith("renewal:") ?? false;

/** It pays by transfer, or has said that it will pay this renewal so. */
export const pushesMoney = ({ paysByTransfer, order }: Customer): boolean =>
  paysByTransfer || paysRenewal(order);

export const takesPrompts = (customer: Customer): boolean =>
  customer.promptsEnabled && !pushesMoney(customer);

export const liveSubscription = ({ subscription }: Customer): Subscription | null =>
  subscription?.status === "cancelled" ? null : subscription;
