import type { Examples } from "./types";

const CORE = { plan: "core", seats: 10, billingCycle: "monthly" };
const GROWTH = { newPlan: "growth", newSeats: 20, newCycle: "monthly" };
const PURCHASE = { type: "mail_subscription", ...CORE };
const BUYER = { legalName: "Example Traders Ltd", taxPin: "P000000000A" };
/** Paystack's test number. */
const PHONE = "0710000000";
const EMAIL = "colleague@example.com";
const CURRENT = { currentPassword: "<your password>" };
const NEW_PASSWORD = "<a new password>";
const MAILED = { token: "<the token in the mailed link>" };
const METHOD_ID = "<an id from GET /v1/billing/methods>";
const ORGANIZATION_ID = "<an id from GET /v1/operator/organizations>";

/** Routes with several uses. The viewer sends the first, so that one never charges at once. */
const CHOICES: Record<string, Record<string, object>> = {
  "POST /v1/billing/pay": {
    "Buy a plan with a new card": { method: "card", metadata: PURCHASE },
    "Buy a plan by M-Pesa": { method: "mobile_money", phone: PHONE, metadata: PURCHASE },
    "Top up credit": { method: "card", amount: 2500, metadata: { type: "credit_topup" } },
    "Pay once with a saved method": {
      method: "saved_method",
      paymentMethodId: METHOD_ID,
      amount: 1500,
      metadata: { description: "Mailbox migration" },
    },
  },
  "POST /v1/billing/upgrade": {
    "At the end of the period": { ...GROWTH, when: "period_end" },
    "Now, with a saved card": { ...GROWTH, paymentMethodId: METHOD_ID },
  },
  "POST /v1/billing/methods": {
    "A card": { method: "card" },
    "An M-Pesa number": { method: "mobile_money", phone: PHONE },
  },
  "POST /v1/billing/checkout": {
    "Buy a plan": { for: "purchase", ...CORE, method: "card" },
    "Renew early by M-Pesa": { for: "renewal", method: "mobile_money", phone: PHONE },
  },
};

const BODIES: Record<string, object> = {
  "POST /v1/pay-links/{token}/checkout": { method: "card" },
  "PATCH /v1/billing/preferences": { promptsEnabled: true },
  "POST /v1/billing/test-clock": { now: "2030-01-15T09:00:00Z" },
  "POST /v1/billing/invoices/{id}/correct": BUYER,
  "PUT /v1/billing/details": { ...BUYER, address: "Nairobi", billingEmail: "accounts@example.com" },
  "POST /api/v1/maya/create-subscription-checkout": { interval: "monthly", seats: 5 },
  "POST /api/v1/maya/verify-session": { checkoutId: "<the id of the checkout>" },
  "POST /v1/organizations": { name: "Example Traders", currency: "KES" },
  "PATCH /v1/members/{id}": { role: "billing" },
  "POST /v1/invitations": { email: EMAIL, role: "billing" },
  "POST /v1/invitations/accept": MAILED,
  "POST /v1/users": { email: EMAIL, password: NEW_PASSWORD },
  "POST /v1/password-resets": { email: EMAIL },
  "POST /v1/password-resets/confirm": { ...MAILED, password: NEW_PASSWORD },
  "POST /v1/tokens": { name: "Bookkeeping", scope: "billing:read", expiresInDays: 90 },
  "PATCH /v1/account": { name: "<your name>" },
  "POST /v1/account/password": { ...CURRENT, password: NEW_PASSWORD },
  "POST /v1/account/email": { ...CURRENT, email: "new-address@example.com" },
  "POST /v1/email-confirmations/confirm": MAILED,
  "POST /v1/staff-invitations/accept": MAILED,
  "POST /v1/operator/organizations/{id}/credit": { amount: 500, note: "For the outage" },
  "POST /v1/operator/organizations/{id}/credit/take-back": { amount: 500, note: "Given twice" },
  "POST /v1/operator/organizations/{id}/trial": { ...CORE, days: 14 },
  "POST /v1/operator/organizations/{id}/grace": { days: 3 },
  "POST /v1/operator/payments/{reference}/refunds": { reason: "Bought in error", dryRun: true },
  "POST /v1/operator/transfers": {
    organizationId: ORGANIZATION_ID,
    amount: 12000,
    receipt: "FT00000001",
    channel: "bank",
  },
  "POST /v1/operator/transfers/{receipt}/assign": { organizationId: ORGANIZATION_ID },
  "POST /v1/operator/transfers/{receipt}/reverse": { reversalReceipt: "FT00000002" },
  "POST /v1/operator/webhooks": { url: "https://app.example.com/billing-events" },
  "POST /v1/operator/webhooks/replays": { undelivered: true },
  "PATCH /v1/operator/staff/{id}": { role: "support" },
  "POST /v1/operator/staff-invitations": { email: EMAIL, role: "support" },
  "POST /v1/operator/me/code": { oneTimeCode: "123456" },
  "POST /v1/operator/me/authenticator": CURRENT,
  "POST /v1/operator/me/authenticator/confirm": { oneTimeCode: "123456" },
  "POST /v1/operator/me/authenticator/remove": CURRENT,
  "POST /v1/operator/me/recovery-codes": CURRENT,
  "POST /v1/operator/keys": { name: "Feature gate", scope: "entitlements" },
  "PUT /v1/operator/catalog/{currency}": {
    tiers: [
      { fromSeats: 1, rate: 120 },
      { fromSeats: 50, rate: 90 },
    ],
    plans: [
      { plan: "core", name: "Core", markup: 0 },
      { plan: "growth", name: "Growth", markup: 50 },
      { plan: "scale", name: "Scale", markup: 120 },
    ],
    monthsBilledYearly: 10,
  },
  "POST /v1/operator/catalog/{currency}/price-moves": { plan: "core", dryRun: true },
  "POST /v1/operator/coupons": { code: "LAUNCH20", percentOff: 20, periods: 3 },
  "POST /v1/operator/tax-documents": { from: "2026-11-01", to: "2026-11-30", dryRun: true },
  "POST /v1/operator/invoices/{id}/correct": BUYER,
};

const QUERIES: Record<string, Record<string, unknown>> = {
  "GET /v1/billing/upgrade/preview": GROWTH,
  "GET /v1/billing/quote": { for: "renewal" },
};

/** `name` is a verb and a path. What a reader must fill in stands in angle brackets. */
export function bodyExamples(name: string): Examples | undefined {
  const values = CHOICES[name] ?? (BODIES[name] && { Example: BODIES[name] });
  return (
    values && Object.fromEntries(Object.entries(values).map(([title, value]) => [title, { value }]))
  );
}

export const queryExample = (name: string, field: string): unknown => QUERIES[name]?.[field];
