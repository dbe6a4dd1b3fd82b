/** Every way that a request can be refused, with its HTTP status. Codes are a public contract. */
export const ERROR_STATUS = {
  invalid_request: 400,
  invalid_json: 400,
  unsupported_carrier: 400,
  mpesa_limit_exceeded: 400,
  card_required: 400,
  insufficient_credit: 400,
  no_change: 400,
  wrong_gateway: 400,
  organization_ambiguous: 400,
  invalid_link: 400,
  invalid_coupon: 400,
  invalid_statement: 400,
  unauthorized: 401,
  invalid_signature: 401,
  payment_declined: 402,
  organization_required: 403,
  forbidden: 403,
  cross_site_request: 403,
  second_factor_required: 403,
  not_found: 404,
  no_subscription: 404,
  method_not_allowed: 405,
  payment_pending: 409,
  amount_changed: 409,
  subscription_changed: 409,
  subscription_past_due: 409,
  subscription_exists: 409,
  not_past_due: 409,
  organization_suspended: 409,
  idempotency_key_reused: 409,
  request_in_progress: 409,
  refund_refused: 409,
  invoice_refused: 409,
  checkout_expired: 409,
  checkout_cancelled: 409,
  checkout_refunded: 409,
  catalog_changed: 409,
  coupon_exists: 409,
  receipt_exists: 409,
  email_taken: 409,
  already_member: 409,
  last_owner: 409,
  last_admin: 409,
  pay_link_paid: 410,
  pay_link_expired: 410,
  payload_too_large: 413,
  rate_limited: 429,
  internal_error: 500,
  gateway_error: 502,
  service_unavailable: 503,
} as const;

export type ErrorCode = keyof typeof ERROR_STATUS;

export interface RefusalExtras {
  /** What is wrong with each field. */
  details?: Record<string, string>;
  reference?: string;
  checkoutUrl?: string;
  amountDueToday?: number;
  retryAfterSeconds?: number;
}

/** An expected "no". Its message is a sentence for the caller that gives the next step. */
export class Refusal extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly extras: RefusalExtras = {},
  ) {
    super(message);
    this.name = "Refusal";
  }

  // Next may load this module once per bundle, which would defeat a plain instanceof.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "Refusal";
  }
}

export function invalidField(
  field: string,
  problem: string,
  code: ErrorCode = "invalid_request",
): Refusal {
  return new Refusal(code, `${field}: ${problem}`, { details: { [field]: problem } });
}

export const noSuchOrganization = (id: string): Refusal =>
  new Refusal("not_found", `There is no organization ${id}.`);
