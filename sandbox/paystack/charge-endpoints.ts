import { z } from "zod";
import { DAY, iso } from "../core/clock";
import type { ApiRequest, Endpoint } from "../core/gateway-api";
import type { Subject } from "../core/operations";
import { Refusal } from "../core/refusal";
import { type Json, emailAddress, parseJsonObject, textOf, webUrl } from "../core/values";
import type { World } from "../world";
import { hasExpired } from "./cards";
import { invalid, parseInput } from "./errors";
import { isKenyanMobile, isSafaricom } from "./phones";
import type { Authorization, Transaction } from "./records";
import { checkoutUrl, decline, fail, openTransaction, succeed } from "./transactions";
import { chargeView, envelope, transactionView } from "./views";

const MINIMUM_AMOUNT = 300;
const CHANNELS = [
  "card",
  "bank",
  "ussd",
  "qr",
  "eft",
  "mobile_money",
  "bank_transfer",
  "apple_pay",
];

export const cents = z
  .union([z.number(), z.string().regex(/^\d+$/).transform(Number)])
  .pipe(z.int().positive());

const payment = z.object({
  email: emailAddress,
  amount: cents.refine((amount) => amount >= MINIMUM_AMOUNT),
  currency: z.literal("KES").optional(),
  reference: z
    .string()
    .regex(/^[A-Za-z0-9.=-]+$/, "Invalid character in transaction reference")
    .optional(),
  callback_url: webUrl.optional(),
  metadata: z.unknown().optional(),
});
const checkoutInput = payment.extend({ channels: z.array(z.enum(CHANNELS)).min(1).optional() });
const savedCardInput = payment.extend({ authorization_code: z.string() });
const mpesaInput = payment.extend({
  mobile_money: z.object({ phone: z.string(), provider: z.literal("mpesa", "Invalid provider") }),
});

/** Paystack's store cuts the JSON off at an emoji, and then gives back the text that is left. */
function stored(metadata: unknown): unknown {
  const text = typeof metadata === "string" ? metadata : JSON.stringify(metadata ?? null);
  const end = text.search(/[\u{10000}-\u{10FFFF}]/u);
  if (end >= 0) return text.slice(0, end);
  return typeof metadata === "string" ? parseJsonObject(metadata) : metadata;
}

function open(
  world: World,
  { fault }: ApiRequest,
  { email, amount, reference, metadata, callback_url }: z.output<typeof payment>,
  details: Pick<Transaction, "kind" | "status"> & Partial<Transaction>,
): Transaction {
  return openTransaction(world, {
    ...details,
    email,
    amount,
    reference,
    metadata: stored(metadata),
    callbackUrl: callback_url,
    passFees: fault?.kind === "pass_fees",
  });
}

function linkView(world: World, transaction: Transaction): Json {
  const { accessCode, reference } = transaction;
  return { authorization_url: checkoutUrl(world, transaction), access_code: accessCode, reference };
}

function initialize(world: World, request: ApiRequest): Json {
  const input = parseInput(checkoutInput, request.body);
  const details = { kind: "checkout", status: "abandoned", channels: input.channels } as const;
  return envelope(
    "Authorization URL created",
    linkView(world, open(world, request, input, details)),
  );
}

/** The short forms in which `/charge` reports a transaction. */
export function promptView(world: World, transaction: Transaction): Json {
  const { reference, status, failure, kind, paidAt } = transaction;
  if (paidAt !== undefined) return transactionView(world, transaction);
  if (status === "failed") return { reference, status, message: failure?.text ?? "Declined" };
  if (kind !== "prompt") return { reference, status: "pending" };
  const display_text = "Please complete authorization process on your mobile phone";
  return { reference, status: "pay_offline", display_text };
}

function declinedAtOnce(world: World, transaction: Transaction): Refusal {
  const data = promptView(world, transaction);
  const extra = { type: "api_error", code: "unprocessed_transaction", data };
  return new Refusal(400, "Charge attempted", extra);
}

function chargeMpesa(world: World, request: ApiRequest): Json {
  const input = parseInput(mpesaInput, request.body);
  const { phone } = input.mobile_money;
  if (!isKenyanMobile(phone)) throw invalid("invalid_params", "Invalid phone number format");
  if (input.amount % 100 !== 0) throw invalid("invalid_amount", "Amount must be whole shillings");
  if (input.amount > world.settings.mpesaCapMinor) {
    throw invalid("invalid_amount", "Amount is above the limit for M-PESA");
  }
  const prompt = open(world, request, input, { kind: "prompt", status: "pending", phone });
  const { fault } = request;
  if (!isSafaricom(phone)) fail(world, prompt, { text: "This number is not on M-PESA" });
  else if (fault?.kind === "decline") decline(world, prompt, fault.code);
  else if (fault?.kind === "instant_success" || fault?.kind === "webhook_first") {
    succeed(world, prompt);
  }
  const as200 = fault?.kind === "decline" && fault.httpStatus === 200;
  if (prompt.status === "failed" && !as200) throw declinedAtOnce(world, prompt);
  return envelope("Charge attempted", promptView(world, prompt));
}

function chargeable(world: World, code: string, email: string): Authorization {
  const authorization = world.authorizations.get(code);
  if (!authorization?.active || authorization.email !== email) {
    const message = "Email does not match Authorization code. Authorization may be inactive";
    throw invalid("email_address_authorization_code_mismatch", message);
  }
  // An older error, with no code.
  if (!authorization.reusable) throw new Refusal(400, "This authorization is not reusable");
  if (authorization.behavior === "too_many_failures") {
    const until = iso(world.clock.now() + DAY);
    throw new Refusal(400, `Charge attempt cannot be fulfilled until ${until}`);
  }
  return authorization;
}

function chargeSavedCard(world: World, request: ApiRequest): Json {
  const input = parseInput(savedCardInput, request.body);
  const saved = chargeable(world, input.authorization_code, input.email);
  const details = { kind: "saved_card", status: "pending", authorizationCode: saved.code } as const;
  const charge = open(world, request, input, details);
  const fault = request.fault?.kind === "decline" ? request.fault : undefined;

  if (fault) decline(world, charge, fault.code);
  else if (saved.behavior === "decline") decline(world, charge, saved.declineCode ?? "unknown");
  else if (saved.card && hasExpired(saved.card, world.clock.now())) {
    decline(world, charge, "expired_card");
  } else if (saved.behavior === "challenge") {
    world.transactions.save(charge, { status: "ongoing" });
    const data = { paused: true, ...linkView(world, charge) };
    return envelope("Please, redirect your customer to the authorization url", data);
  } else if (saved.behavior === "succeed") succeed(world, charge);

  const httpStatus = fault ? fault.httpStatus : saved.declineHttpStatus;
  if (charge.status === "failed" && httpStatus === 400) throw declinedAtOnce(world, charge);
  return envelope("Charge attempted", chargeView(world, charge));
}

function deactivate(world: World, { body }: ApiRequest): Json {
  const input = parseInput(z.object({ authorization_code: z.string() }), body);
  const authorization = world.authorizations.get(input.authorization_code);
  if (!authorization?.active) throw new Refusal(404, "Authorization code not found.");
  world.authorizations.save(authorization, { active: false });
  return envelope("Authorization has been deactivated");
}

function payer(_world: World, { body }: ApiRequest): Subject {
  return { reference: textOf(body.reference), email: textOf(body.email)?.toLowerCase() };
}

export const chargeEndpoints: Endpoint[] = [
  {
    operation: "initialize",
    method: "POST",
    path: "/transaction/initialize",
    subject: payer,
    handle: initialize,
  },
  { operation: "charge", method: "POST", path: "/charge", subject: payer, handle: chargeMpesa },
  {
    operation: "charge_authorization",
    method: "POST",
    path: "/transaction/charge_authorization",
    subject: payer,
    handle: chargeSavedCard,
  },
  {
    operation: "deactivate",
    method: "POST",
    path: "/customer/authorization/deactivate",
    subject: (world, { body }) => world.authorizations.get(String(body.authorization_code)),
    handle: deactivate,
  },
];
