import { z } from "zod";
import { CYCLES, type Terms } from "@/lib/pricing/catalog";
import { type Minor, ONE_OFF_LIMITS, toMinor } from "@/lib/pricing/money";
import {
  fields,
  oneOf,
  optional,
  planField,
  returnUrlField,
  seatsField,
  text,
  tidy,
  wholeNumber,
} from "./fields";
import { readWholeNumber } from "@/lib/pricing/whole-number";

const METADATA_LIMITS = { bytes: 8192, depth: 5 };

export type Metadata = Record<string, unknown>;

export type PayWith =
  | { method: "card" | "credit" | "transfer" }
  | { method: "mobile_money"; phone: string }
  | { method: "saved_method"; paymentMethodId: string };

export type PayFor =
  { purpose: "one_off" | "top_up"; amount: Minor } | { purpose: "purchase"; terms: Terms };

export interface PayRequest {
  payWith: PayWith;
  payFor: PayFor;
  metadata?: Metadata;
  returnUrl?: string;
  replaces?: string;
}

function metadataProblem(value: unknown, depth: number): string | undefined {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    return "A number is too large to keep exactly. Send it as a string.";
  }
  if (typeof value !== "object" || value === null) return undefined;
  if (depth > METADATA_LIMITS.depth) return `Nest it ${METADATA_LIMITS.depth} levels deep at most.`;
  return Object.values(value)
    .map((inner) => metadataProblem(inner, depth + 1))
    .find(Boolean);
}

const metadata = z
  .record(z.string(), z.unknown(), { error: "Send an object." })
  .superRefine((value, check) => {
    const tooLarge = Buffer.byteLength(JSON.stringify(value)) > METADATA_LIMITS.bytes;
    const problem = tooLarge
      ? `Keep it within ${METADATA_LIMITS.bytes} bytes.`
      : metadataProblem(value, 1);
    if (problem) check.addIssue(problem);
  });

const typeOf = (value: unknown): string => {
  const type = (value as Metadata | null | undefined)?.type;
  return typeof type === "string" ? tidy(type).toLowerCase() : "";
};

const subscriptionMetadata = z.object({
  metadata: z.object({
    plan: planField,
    seats: seatsField,
    billingCycle: oneOf(CYCLES),
  }),
});

export const phoneField = z.preprocess(
  (value) => (typeof value === "number" ? String(value) : value),
  z.string({ error: "Send the M-Pesa number as text, such as 0712345678." }),
);

export const replacesField = optional(text(100)).describe(
  "The reference of an open M-Pesa prompt, which is given up in favour of this try.",
);

const asShillings = (value: unknown): unknown =>
  (typeof value === "string" ? readWholeNumber(value, 0, Infinity) : null) ?? value;

const payFields = fields({
  method: oneOf(["card", "mobile_money", "saved_method", "credit"]),
  amount: optional(
    z.preprocess(asShillings, wholeNumber(ONE_OFF_LIMITS.min, ONE_OFF_LIMITS.max)),
  ).describe("Whole shillings. Ignored for a subscription."),
  phone: optional(phoneField).describe(
    "For `mobile_money`: a Safaricom number, in any usual form.",
  ),
  paymentMethodId: optional(text(100)).describe("For `saved_method`."),
  metadata: optional(metadata).describe(
    "`type` of `mail_subscription` buys `plan`, `seats` and `billingCycle`; `credit_topup` adds " +
      "to credit; anything else is a one-off payment, which may have a `description`.",
  ),
  returnUrl: returnUrlField,
  replaces: replacesField,
});
type PayFields = z.infer<typeof payFields>;

function withoutIgnoredAmount(body: unknown): unknown {
  const isSubscription = typeOf((body as Metadata | null)?.metadata) === "mail_subscription";
  return isSubscription ? { ...(body as Metadata), amount: undefined } : body;
}

export function refuseField(check: z.RefinementCtx, field: string, message: string): never {
  check.addIssue({ code: "custom", path: [field], message });
  return z.NEVER;
}

export function readPayWith(
  body: Pick<PayFields, "phone" | "paymentMethodId"> & Pick<PayWith, "method">,
  check: z.RefinementCtx,
): PayWith {
  const { method, phone, paymentMethodId } = body;
  if (method === "mobile_money") {
    return phone
      ? { method, phone }
      : refuseField(check, "phone", "Send the M-Pesa number to prompt.");
  }
  if (method !== "saved_method") return { method };
  if (paymentMethodId) return { method, paymentMethodId };
  return refuseField(check, "paymentMethodId", "Send an id from GET /v1/billing/methods.");
}

function readPayFor(body: PayFields, check: z.RefinementCtx): PayFor {
  const type = typeOf(body.metadata);
  if (type === "mail_subscription") {
    const { data, error } = subscriptionMetadata.safeParse(body);
    error?.issues.forEach(({ path, message }) => check.addIssue({ code: "custom", path, message }));
    if (!data) return z.NEVER;
    const { plan, seats, billingCycle } = data.metadata;
    return { purpose: "purchase", terms: { plan, seats, cycle: billingCycle } };
  }
  if (body.method === "credit") {
    return refuseField(check, "method", "Credit buys subscriptions only. Choose another method.");
  }
  if (body.amount === undefined) return refuseField(check, "amount", "Send it in whole shillings.");
  return { purpose: type === "credit_topup" ? "top_up" : "one_off", amount: toMinor(body.amount) };
}

export const payRequest: z.ZodType<PayRequest> = z.preprocess(
  withoutIgnoredAmount,
  payFields.transform((body, check) => ({
    payWith: readPayWith(body, check),
    payFor: readPayFor(body, check),
    metadata: body.metadata,
    returnUrl: body.returnUrl,
    replaces: body.replaces,
  })),
);

export const payReply = z.object({
  success: z.literal(true),
  reference: z.string(),
  checkoutUrl: z.string().optional().describe("For `card`: send the payer here."),
  message: z.string().optional().describe("For every other method."),
});
export type PayReply = z.infer<typeof payReply>;
