import { z } from "zod";
import { CYCLES } from "@/lib/pricing/catalog";
import { SUBSCRIPTION_STATUSES } from "@/lib/pricing/subscription";
import { LONGEST_GRACE_DAYS } from "@/lib/pricing/timeline";
import { detailsView } from "../details";
import { currency, dataReply, fields, instant, majorAmount, nameField, oneOf } from "../fields";
import { optional, paging, pagingFields, planField, seatsField, text } from "../fields";
import { wholeNumber } from "../fields";
import { memberView } from "../identity";
import { methodView } from "../methods";
import { subscriptionState, subscriptionView } from "../subscription";
import { amountField } from "./amount";
import { flagView } from "./work";

export const entitlementsView = subscriptionState
  .pick({ hasAccess: true, plan: true, seats: true, status: true, paidThrough: true })
  .extend({
    features: z.array(z.string()).describe("The plan's, from the catalog, with or without access."),
  });
export type Entitlements = z.infer<typeof entitlementsView>;

const STATUSES = [...SUBSCRIPTION_STATUSES, "free"] as const;
export type CustomerStatus = (typeof STATUSES)[number];

export const searchField = optional(text(500));

export const customersQuery = fields({
  search: searchField.describe(
    "A name, an address, a phone number, a tax PIN, an id, a reference, an invoice number, an M-Pesa receipt, a card's last four digits or a Paybill account number.",
  ),
  status: optional(oneOf([...STATUSES, "on_hold"])),
  ...pagingFields,
});
export type CustomersQuery = z.infer<typeof customersQuery>;

/** Best first. */
export const MATCH_ORDER = [
  "id",
  "account_number",
  "reference",
  "invoice",
  "receipt",
  "tax_pin",
  "phone",
  "name",
  "card",
  "email",
  "member",
] as const;
export type MatchKind = (typeof MATCH_ORDER)[number];

const customerRow = subscriptionState
  .pick({ plan: true, planName: true, seats: true, billingCycle: true, amount: true })
  .extend({
    id: z.string(),
    name: z.string(),
    currency,
    status: z.enum(STATUSES).describe("`free` if it has never had a subscription or a trial."),
    hasAccess: z.boolean(),
    onHold: z.boolean(),
    paidThrough: instant.nullable(),
    creditBalance: majorAmount,
    contact: z.object({
      email: z.string().nullable().describe("The billing address, or else the first owner's."),
      phone: z.string().nullable().describe("The saved number that last paid or was added."),
    }),
  });
export type CustomerRow = z.infer<typeof customerRow>;

const match = z.object({
  by: z.enum(MATCH_ORDER),
  value: z.string(),
  reference: z.string().nullable().describe("When a payment is what was found."),
});
export type Match = z.infer<typeof match>;

export const customerList = dataReply(
  z.array(customerRow.extend({ match: match.nullable().describe("Why the search found it.") })),
).extend({ paging });
export type CustomerList = z.infer<typeof customerList>;

export const customerView = customerRow.extend({
  createdAt: instant,
  accountNumber: z
    .string()
    .nullable()
    .describe("For the Paybill and bank transfers, where those are set up."),
  details: detailsView,
  subscription: subscriptionView,
  methods: z.array(methodView),
  members: z.array(memberView),
  totalPaid: majorAmount.describe("All that it has paid, less refunds."),
  flags: z.array(flagView).describe("The open ones."),
});
export type CustomerView = z.infer<typeof customerView>;

export const renewalList = dataReply(
  z.array(
    customerRow.extend({
      ...subscriptionView.pick({
        nextCharge: true,
        graceEndsAt: true,
        nextTryAt: true,
        endsAt: true,
      }).shape,
      amountDue: majorAmount.describe("After credit."),
      dueAt: instant,
    }),
  ),
).extend({ paging });
export type RenewalList = z.infer<typeof renewalList>;

const MOST_CREDIT = 1_000_000;

export const creditRequest = fields({
  amount: amountField(MOST_CREDIT),
  note: optional(nameField(200)).describe("The payer reads it, in the mail and their statement."),
});

export const trialRequest = fields({
  plan: optional(planField).describe("The cheapest unless given."),
  seats: optional(seatsField).describe("1 unless given."),
  billingCycle: optional(oneOf(CYCLES)).describe("`monthly` unless given."),
  days: optional(wholeNumber(1, 365)).describe("From now; 14 unless given."),
});

export const graceDays = wholeNumber(1, LONGEST_GRACE_DAYS);
export const graceRequest = fields({ days: graceDays.describe("How many to add.") });
