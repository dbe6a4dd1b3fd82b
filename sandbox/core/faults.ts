import { z } from "zod";
import { declineCodes } from "../paystack/cards";
import { type Service, type Operation, type Subject, operations, services } from "./operations";
import { emailAddress } from "./values";

const scope = {
  gateway: z.enum(services).optional(),
  /** Paystack's reference or Maya's request reference number. */
  reference: z.string().optional(),
  email: emailAddress.optional(),
  /** How often it strikes. Without it, until cleared. */
  times: z.int().positive().optional(),
};
const call = { ...scope, operation: z.enum(operations).optional() };
/** Whether the call takes effect (`after`: the money moves) before the fault strikes. */
const timed = { ...call, when: z.enum(["before", "after"]).default("before") };
/** `event` is Paystack's event name or Maya's, such as `PAYMENT_SUCCESS`. */
const webhook = { ...scope, event: z.string().optional() };
const ms = z.int().min(0).max(3_600_000);

const merchantRefusals = [
  "deactivated",
  "invalid_merchant",
  "unlisted_ip",
  "currency",
  "bad_key",
] as const;
export type MerchantRefusal = (typeof merchantRefusals)[number];

export const faultSchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("decline"),
    ...call,
    code: z.enum(declineCodes).default("insufficient_funds"),
    /** Paystack reports a decline under either status. */
    httpStatus: z.literal([200, 400]).optional(),
  }),
  /** No reply until the caller gives up or `ms` pass; then the connection is cut. */
  z.strictObject({ kind: z.literal("hang"), ...timed, ms: ms.default(120_000) }),
  /** The call goes through even when the caller has given up meanwhile. */
  z.strictObject({ kind: z.literal("delay"), ...timed, ms }),
  z.strictObject({
    kind: z.literal("error"),
    ...timed,
    status: z.int().min(400).max(599).default(500),
    /** In place of the usual ones: Maya's `PY0015`, say, or Paystack's `processor_error`. */
    code: z.string().optional(),
    type: z.enum(["api_error", "processor_error", "validation_error"]).optional(),
    message: z.string().optional(),
  }),
  /** The gateway turns the merchant away, and nothing takes effect. */
  z.strictObject({
    kind: z.literal("refuse_merchant"),
    ...call,
    reason: z.enum(merchantRefusals).default("deactivated"),
  }),
  z.strictObject({ kind: z.literal("drop"), ...timed }),
  z.strictObject({ kind: z.literal("garbage"), ...timed, body: z.string().optional() }),
  z.strictObject({ kind: z.literal("throttle"), ...call, seconds: z.int().min(0).default(1) }),
  /** A look-up answers with an earlier state. */
  z.strictObject({
    kind: z.literal("stale"),
    ...call,
    status: z.enum(["pending", "failed", "abandoned", "not_found"]).default("pending"),
  }),
  /** The charge succeeds at once, and its webhook is answered before the reply is sent. */
  z.strictObject({ kind: z.literal("webhook_first"), ...call }),
  /** An M-Pesa charge succeeds with no prompt. */
  z.strictObject({ kind: z.literal("instant_success"), ...call }),
  z.strictObject({ kind: z.literal("pass_fees"), ...call }),
  z.strictObject({ kind: z.literal("webhook_drop"), ...webhook }),
  z.strictObject({ kind: z.literal("webhook_hold"), ...webhook }),
  z.strictObject({ kind: z.literal("webhook_delay"), ...webhook, ms }),
  z.strictObject({
    kind: z.literal("webhook_repeat"),
    ...webhook,
    copies: z.int().min(2).max(1000).default(2),
  }),
]);

export type FaultInput = z.input<typeof faultSchema>;
export type Fault = z.output<typeof faultSchema> & { id: number; hits: number };

const WEBHOOK_KINDS = ["webhook_drop", "webhook_hold", "webhook_delay", "webhook_repeat"];

const NEW_PAYMENTS: Operation[] = [
  "initialize",
  "charge",
  "charge_authorization",
  "create_checkout",
];

/** Where a fault that names no operation strikes. Other kinds strike every call. */
const USUAL_OPERATIONS: Partial<Record<Fault["kind"], Operation[]>> = {
  decline: ["charge", "charge_authorization"],
  webhook_first: ["charge", "charge_authorization"],
  instant_success: ["charge"],
  pass_fees: ["initialize", "charge", "charge_authorization"],
  stale: ["verify", "check_charge", "find_by_reference", "payment_status", "fetch_checkout"],
};

/** The faults in force, filed by scope so that one payer's calls never scan another's. */
export class Faults {
  private readonly byScope = new Map<string, Set<Fault>>();
  private lastId = 0;

  add(input: z.output<typeof faultSchema>): Fault {
    const fault = { ...input, id: ++this.lastId, hits: 0 };
    const key = scopeKey(fault);
    this.byScope.set(key, (this.byScope.get(key) ?? new Set<Fault>()).add(fault));
    return fault;
  }

  list(): Fault[] {
    return [...this.byScope.values()].flatMap((faults) => [...faults]);
  }

  remove(fault: Fault): void {
    const faults = this.byScope.get(scopeKey(fault));
    faults?.delete(fault);
    if (faults?.size === 0) this.byScope.delete(scopeKey(fault));
  }

  takeForCall(gateway: Service, operation: Operation, subject: Subject): Fault | undefined {
    return this.take(gateway, subject, (fault) => {
      if ("operation" in fault && fault.operation) return fault.operation === operation;
      if (WEBHOOK_KINDS.includes(fault.kind)) return false;
      // A fault that names nobody is meant for payments.
      if (gateway === "digitax" && !fault.gateway) return false;
      if (fault.kind === "refuse_merchant" && fault.reason === "currency") {
        return NEW_PAYMENTS.includes(operation);
      }
      return USUAL_OPERATIONS[fault.kind]?.includes(operation) ?? true;
    });
  }

  takeForWebhook(gateway: Service, event: string, subject: Subject): Fault | undefined {
    return this.take(gateway, subject, (fault) =>
      "event" in fault && fault.event ? fault.event === event : WEBHOOK_KINDS.includes(fault.kind),
    );
  }

  /** The narrowest scope wins, then the oldest fault. */
  private take(
    gateway: Service,
    subject: Subject,
    applies: (fault: Fault) => boolean,
  ): Fault | undefined {
    const fault = [subject, { email: subject.email }, {}]
      .flatMap((narrowed) => [...(this.byScope.get(scopeKey(narrowed)) ?? [])])
      .filter((each) => (each.gateway ?? gateway) === gateway)
      .find((each) => (each.email ?? subject.email) === subject.email && applies(each));
    if (fault && ++fault.hits === fault.times) this.remove(fault);
    return fault;
  }
}

function scopeKey({ reference, email }: Subject): string {
  return reference ? `reference:${reference}` : `email:${email ?? ""}`;
}
