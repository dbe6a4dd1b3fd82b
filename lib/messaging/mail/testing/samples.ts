import type { Notice } from "@/lib/platform/queue/notices";
import type { Currency } from "@/lib/pricing/money";
import { audienceOf } from "../audience";
import { noticeLetter } from "../compose";
import type { Letter } from "../letter";

// Already 1 May in Nairobi and Manila, and still 30 April in UTC.
const DUE = "2027-04-30T22:30:00.000Z";
const renewal = {
  plan: "growth",
  seats: 20,
  cycle: "monthly",
  price: 3000_00,
  dueAt: DUE,
  amountDue: 2600_00,
  creditApplied: 400_00,
  collect: { by: "card", method: "Visa ending 4081", at: DUE, expired: false },
} as const;
const byHand = { ...renewal, collect: null };
const byPrompt = {
  ...renewal,
  collect: {
    by: "prompt",
    method: "M-Pesa 0712 345 678",
    at: "2027-05-01T05:00:00.000Z",
    expired: false,
  },
} as const;
const reminder = {
  kind: "renewal_reminder",
  renewal: byHand,
  methodLabel: "Visa ending 4081",
} as const;
const unpaid = {
  kind: "renewal_unpaid",
  renewal,
  accessUntil: "2027-05-07T22:30:00.000Z",
} as const;
const discount = { code: "WELCOME", currency: "KES", periods: 3, nth: 2 } as const;
const moved = { kind: "price_moved", terms: renewal, firstAt: DUE } as const;
const reference = "NI-0b9f6a52-7c1e-4d0a-9a57-3f2d8c41e6b7";

export const SAMPLES = {
  receipt: { kind: "receipt", reference, invoiceId: "inv_1", paidThrough: DUE },
  credited: {
    kind: "payment_credited",
    reference,
    invoiceId: "inv_1",
    reason: "The subscription changed after this payment was priced.",
  },
  noMethod: { ...reminder, cause: "no_method", methodLabel: null },
  prompt: { ...reminder, cause: "mobile_money", renewal: byPrompt },
  noPrompt: { ...reminder, cause: "mobile_money" },
  expiring: { ...reminder, cause: "card_expiring" },
  blocked: { ...reminder, cause: "card_blocked" },
  disputed: { ...reminder, cause: "card_disputed" },
  broughtForward: { ...reminder, cause: "brought_forward" },
  yearly: { kind: "renewal_ahead", cause: "yearly", renewal: { ...renewal, cycle: "yearly" } },
  dearer: { kind: "renewal_ahead", cause: "price", renewal: byHand },
  otherMethod: { kind: "renewal_ahead", cause: "method", renewal: byPrompt },
  discounted: {
    ...reminder,
    cause: "no_method",
    renewal: {
      ...byHand,
      price: 2250_00,
      amountDue: 1850_00,
      discount: { ...discount, percentOff: 25, amount: 750_00 },
    },
  },
  free: {
    kind: "renewal_ahead",
    cause: "yearly",
    renewal: {
      ...byHand,
      price: 0,
      amountDue: 0,
      creditApplied: 0,
      discount: { ...discount, percentOff: 100, amount: 3000_00 },
    },
  },
  priceUp: { ...moved, newPrice: 3400_00 },
  priceStays: { ...moved, newPrice: 3000_00 },
  declined: { ...unpaid, reason: "Insufficient funds", nextTryAt: "2027-05-01T22:30:00.000Z" },
  untried: { ...unpaid, renewal: byHand, reason: null, nextTryAt: null },
  challenge: { kind: "card_challenge", amount: 3000_00, url: "https://checkout.example.com/abc" },
  suspended: { kind: "suspended", renewal, endsAt: "2027-06-06T22:30:00.000Z" },
  held: { kind: "held" },
  released: { kind: "released" },
  resumed: { kind: "resumed" },
  cancelled: { kind: "cancellation_scheduled", accessUntil: DUE },
  ended: { kind: "ended", cause: "unpaid" },
  signed_copy: { kind: "signed_copy", reference, invoiceId: "inv_1" },
  invoice_corrected: {
    kind: "invoice_corrected",
    reference,
    invoiceId: "inv_1",
    creditNoteId: "inv_2",
  },
  refunded: { kind: "refunded", reference, creditNoteId: "inv_2", amount: 1333_00 },
} satisfies Record<string, Notice>;

export function sampleLetter(
  notice: Notice,
  currency: Currency = "KES",
  name = "Demo Company",
): Promise<Letter> {
  const next = currency === "KES" ? renewal : byHand;
  const to = audienceOf(
    "https://billing.example.com",
    { id: "org_1", name, currency, hasCredit: false },
    {
      next,
      overdue: false,
      held: false,
      onTrial: false,
      payUrl: "https://billing.example.com/pay/abc",
    },
  );
  const lines = [
    { description: "Growth, 20 seats, monthly: 20 of 30 days", amount: 2000_00 },
    { description: "Unused time on Core, 10 seats, monthly", amount: -667_00 },
  ];
  const buyer = { name, address: null, email: null, taxPin: null };
  const content = {
    buyer,
    lines,
    vat: { percent: 16, amount: 183_86 },
    methodLabel: "Visa ending 4081",
  };
  const invoice = {
    kind: "invoice",
    tax: null,
    number: "INV-000012",
    total: 1333_00,
    issuedAt: new Date("2027-04-11T12:00:00Z"),
    content,
    purpose: "change",
    terms: renewal,
    creditApplied: 0,
    receiptNumber: null,
    mayRepeat: false,
  } as const;
  return noticeLetter(to, notice, () => Promise.resolve(invoice));
}
