export const gateways = ["paystack", "maya"] as const;
export type Gateway = (typeof gateways)[number];

/** Everything that takes calls. Only the gateways take payments and send webhooks. */
export const services = [...gateways, "digitax"] as const;
export type Service = (typeof services)[number];

/** Names of the gateways' endpoints. `verify`, `refund` and `list_refunds` exist at both. */
export const operations = [
  "initialize",
  "verify",
  "charge",
  "check_charge",
  "charge_authorization",
  "deactivate",
  "list_transactions",
  "refund",
  "fetch_refund",
  "list_refunds",
  "retry_refund",
  "list_disputes",
  "fetch_dispute",
  "resolve_dispute",
  "create_checkout",
  "fetch_checkout",
  "find_by_reference",
  "payment_status",
  "cancel",
  "void",
  "list_voids",
  "etims_info",
  "create_item",
  "list_items",
  "fetch_item",
  "create_sale",
  "list_sales",
  "fetch_sale",
  "create_credit_note",
  "list_credit_notes",
] as const;
export type Operation = (typeof operations)[number];

/** The payment and payer that a call or a webhook is about. */
export interface Subject {
  reference?: string;
  email?: string;
}
