import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { ApiRequest, Endpoint } from "../core/gateway-api";
import type { Subject } from "../core/operations";
import { Refusal } from "../core/refusal";
import { type Json, emailAddress, textOf, webUrl } from "../core/values";
import type { World } from "../world";
import * as payments from "./payments";
import type { MayaPayment } from "./records";
import { checkoutView, paymentView, reversalView } from "./views";

/** Decimal pesos in, centavos out. */
const pesos = z
  .union([z.number(), z.string()])
  .transform(String)
  .pipe(z.string().regex(/^\d+(\.\d\d?)?$/, "Must be a number with at most two decimals"))
  .transform((text) => Math.round(Number(text) * 100));
const total = pesos.refine((n) => n >= 1 && n <= 9_999_999_00, "Must be from 0.01 to 9999999");
const reference = z.string().min(1).max(36);
const buyer = z.object({ contact: z.object({ email: emailAddress.optional() }).optional() });

const checkoutInput = z.object({
  totalAmount: z.object({ value: total, currency: z.string() }),
  requestReferenceNumber: reference,
  redirectUrl: z.object({ success: webUrl, failure: webUrl, cancel: webUrl }).partial().optional(),
  items: z
    .array(z.object({ name: z.string().min(1), totalAmount: z.object({ value: pesos }) }))
    .optional(),
  buyer: buyer.optional(),
  metadata: z.record(z.string(), z.unknown()).optional(),
});
const voidInput = z.object({ reason: z.string().min(1) });
const refundInput = voidInput.extend({
  totalAmount: z.object({ amount: total, currency: z.string() }),
});

function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const parameters = result.error.issues.map(({ path, message }) => ({
    field: path.join("."),
    description: message,
  }));
  throw new Refusal(400, "Missing/invalid parameters.", { code: "2553", parameters });
}

function assertPesos(currency: string): void {
  if (currency !== "PHP") throw payments.mayaError(400, "PY0037", "Currency is not supported.");
}

function notFound(): Refusal {
  return payments.mayaError(404, "PY0009", "Payment does not exist.");
}

function createCheckout(world: World, { body }: ApiRequest): Json {
  const input = parse(checkoutInput, body);
  assertPesos(input.totalAmount.currency);
  const payment = world.mayaPayments.save({
    id: randomUUID(),
    reference: input.requestReferenceNumber,
    email: input.buyer?.contact?.email,
    status: "PENDING_TOKEN",
    amount: input.totalAmount.value,
    currency: "PHP",
    itemNames: input.items?.map(({ name }) => name) ?? [],
    metadata: input.metadata,
    redirects: input.redirectUrl ?? {},
    refunds: [],
    createdAt: world.clock.now(),
    updatedAt: world.clock.now(),
  });
  return { checkoutId: payment.id, redirectUrl: payments.mayaPageUrl(world, payment) };
}

function paymentAt(world: World, { id }: ApiRequest): MayaPayment {
  const payment = world.mayaPayments.get(parse(z.object({ id: z.uuid() }), { id }).id);
  if (!payment) throw notFound();
  return payments.currentPayment(world, payment);
}

/** The payment as this call sees it, which a `stale` fault sets back. */
function seen(payment: MayaPayment, { fault }: ApiRequest): MayaPayment {
  if (fault?.kind !== "stale") return payment;
  if (fault.status === "not_found") throw notFound();
  const status = (
    { pending: "PENDING_PAYMENT", abandoned: "PENDING_TOKEN", failed: "PAYMENT_FAILED" } as const
  )[fault.status];
  return { ...payment, status, paidAt: undefined, method: undefined, refunds: [] };
}

function read(world: World, request: ApiRequest): MayaPayment {
  return seen(paymentAt(world, request), request);
}

function findByReference(world: World, request: ApiRequest): Json[] {
  const { rrn } = parse(z.object({ rrn: reference }), { rrn: request.id });
  const rows = world.mayaPayments.where("reference", rrn);
  if (rows.length === 0) throw notFound();
  return rows.map((row) =>
    paymentView(seen(payments.currentPayment(world, row), request), world.clock.now()),
  );
}

function cancel(world: World, request: ApiRequest): Json {
  const payment = payments.close(world, paymentAt(world, request), "PAYMENT_CANCELLED");
  return paymentView(payment, world.clock.now());
}

function voidPayment(world: World, request: ApiRequest): Json {
  const { reason } = parse(voidInput, request.body);
  const payment = paymentAt(world, request);
  return reversalView(payment, payments.voidPayment(world, payment, reason));
}

function listVoids(world: World, request: ApiRequest): Json[] {
  const payment = paymentAt(world, request);
  return payment.void ? [reversalView(payment, payment.void)] : [];
}

function refund(world: World, request: ApiRequest): Json {
  const { reason, totalAmount } = parse(refundInput, request.body);
  assertPesos(totalAmount.currency);
  const payment = paymentAt(world, request);
  const { amount } = totalAmount;
  return reversalView(payment, payments.refundPayment(world, payment, { amount, reason }));
}

function listRefunds(world: World, request: ApiRequest): Json[] {
  const payment = paymentAt(world, request);
  return payment.refunds.map((each) => reversalView(payment, each));
}

function subject(world: World, { id }: ApiRequest): Subject | undefined {
  return world.mayaPayments.get(id);
}

const PAYMENT = "/payments/v1/payments/:id";

export const mayaEndpoints: Endpoint[] = [
  {
    operation: "create_checkout",
    method: "POST",
    path: "/checkout/v1/checkouts",
    subject: (_world, { body }) => ({
      reference: textOf(body.requestReferenceNumber),
      email: buyer.safeParse(body.buyer).data?.contact?.email,
    }),
    handle: createCheckout,
  },
  {
    operation: "fetch_checkout",
    method: "GET",
    path: "/checkout/v1/checkouts/:id",
    subject,
    handle: (world, request) => checkoutView(read(world, request)),
  },
  {
    operation: "verify",
    method: "GET",
    path: PAYMENT,
    subject,
    handle: (world, request) => paymentView(read(world, request), world.clock.now()),
  },
  {
    operation: "payment_status",
    method: "GET",
    path: `${PAYMENT}/status`,
    subject,
    handle: (world, request) => ({ id: request.id, status: read(world, request).status }),
  },
  {
    operation: "find_by_reference",
    method: "GET",
    path: "/payments/v1/payment-rrns/:id",
    subject: (world, { id }) => world.mayaPayments.where("reference", id)[0] ?? { reference: id },
    handle: findByReference,
  },
  { operation: "cancel", method: "POST", path: `${PAYMENT}/cancel`, subject, handle: cancel },
  { operation: "void", method: "POST", path: `${PAYMENT}/voids`, subject, handle: voidPayment },
  { operation: "list_voids", method: "GET", path: `${PAYMENT}/voids`, subject, handle: listVoids },
  { operation: "refund", method: "POST", path: `${PAYMENT}/refunds`, subject, handle: refund },
  {
    operation: "list_refunds",
    method: "GET",
    path: `${PAYMENT}/refunds`,
    subject,
    handle: listRefunds,
  },
];
