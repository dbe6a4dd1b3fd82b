import { SECOND } from "../core/clock";
import { Refusal } from "../core/refusal";
import { isJsonObject, randomCode, webUrl } from "../core/values";
import type { World } from "../world";
import { type CardEntry, type DeclineCode, declines, findTestCard, hasExpired } from "./cards";
import { invalid } from "./errors";
import type { Authorization, Transaction } from "./records";
import { transactionView } from "./views";

const PROMPT_LIFE_MS = 180 * SECOND;
export const promptFailures = {
  cancelled: "Request cancelled by user",
  wrong_pin: "The initiator information is invalid",
  insufficient_funds: "The balance is insufficient for the transaction",
  over_limit: "The transaction would exceed the daily limit",
  unreachable: "DS timeout user cannot be reached",
  busy: "Unable to lock subscriber, a transaction is already in process",
  mpesa_down: "The service is temporarily unavailable",
  expired: "No response from user",
};

const FEE_RATE = 0.015;

type Opening = Pick<Transaction, "kind" | "status" | "email" | "amount"> &
  Partial<Transaction> & { passFees?: boolean };

/** What a test may make the gateway report in place of what was asked. */
export interface Overrides {
  amountMinor?: number;
  currency?: string;
  passFees?: boolean;
}

export function openTransaction(world: World, { passFees, ...opening }: Opening): Transaction {
  const reference = opening.reference ?? `T_${randomCode()}`;
  if (world.transactions.get(reference)) {
    throw invalid("duplicate_reference", "Duplicate Transaction Reference");
  }
  return world.transactions.save({
    ...opening,
    ...price(opening.amount, passFees || world.settings.passFees),
    id: world.account.firstId + world.transactions.rows.length,
    reference,
    currency: "KES",
    metadata: opening.metadata ?? "",
    accessCode: randomCode() + randomCode().slice(0, 3),
    createdAt: world.clock.now(),
  });
}

function price(
  requestedAmount: number,
  passFees: boolean,
): Pick<Transaction, "amount" | "requestedAmount" | "fees"> {
  const fees = Math.round(requestedAmount * FEE_RATE);
  return { requestedAmount, fees, amount: requestedAmount + (passFees ? fees : 0) };
}

/** Ends a prompt whose time is up. Every read goes through here, so no timer is needed. */
export function current(world: World, transaction: Transaction): Transaction {
  const waiting = transaction.kind === "prompt" && transaction.status === "pending";
  if (waiting && world.clock.now() >= transaction.createdAt + PROMPT_LIFE_MS) {
    return fail(world, transaction, { text: promptFailures.expired });
  }
  return transaction;
}

export function findTransaction(world: World, reference: string): Transaction | undefined {
  const transaction = world.transactions.get(reference);
  return transaction && current(world, transaction);
}

export function openPrompts(world: World): Transaction[] {
  return world.transactions
    .where("kind", "prompt")
    .filter((prompt) => current(world, prompt).status === "pending");
}

export function assertUnpaid(transaction: Transaction): void {
  if (transaction.paidAt !== undefined) throw new Refusal(409, "This payment is already paid.");
}

export function succeed(
  world: World,
  transaction: Transaction,
  { amountMinor, currency, passFees }: Overrides = {},
): Transaction {
  assertUnpaid(transaction);
  const { email, requestedAmount } = transaction;
  const feesPassed = passFees ?? transaction.amount > requestedAmount;
  world.transactions.save(transaction, {
    ...price(amountMinor ?? requestedAmount, feesPassed),
    currency: currency ?? transaction.currency,
    authorizationCode: transaction.authorizationCode ?? authorize(world, email).code,
    status: "success",
    paidAt: world.clock.now(),
    failure: undefined,
  });
  const data = { ...transactionView(world, transaction), transaction_date: undefined };
  announce(world, "charge.success", transaction, data);
  return transaction;
}

/** Paystack sends no webhook for a failure. */
export function fail(
  world: World,
  transaction: Transaction,
  failure: Transaction["failure"],
): Transaction {
  assertUnpaid(transaction);
  return world.transactions.save(transaction, { status: "failed", failure });
}

export function decline(world: World, transaction: Transaction, code: DeclineCode): Transaction {
  return fail(world, transaction, { code, text: declines[code][0] });
}

export function announce(world: World, event: string, about: Transaction, data: unknown): void {
  world.webhooks.emit("paystack", event, about, { event, data });
}

/** Every entry of a card gets a new code. Without a card it is M-Pesa's, which cannot be charged. */
export function authorize(
  world: World,
  email: string,
  card?: CardEntry,
  reusable: boolean = card !== undefined,
): Authorization {
  const code = `AUTH_${randomCode()}`;
  const behavior = "succeed";
  return world.authorizations.save({ code, email, card, reusable, active: true, behavior });
}

function assertOffered(transaction: Transaction, channel: string): void {
  assertUnpaid(transaction);
  if (!offers(transaction, channel)) throw new Refusal(409, `This checkout takes no ${channel}.`);
}

export function offers({ channels }: Transaction, channel: string): boolean {
  return channels?.includes(channel) ?? true;
}

/** Leaves the checkout paid, failed, or `ongoing` when the bank wants to authenticate the payer. */
export function enterCard(
  world: World,
  transaction: Transaction,
  card: CardEntry,
  options: Overrides & { reusable?: boolean } = {},
): Transaction {
  assertOffered(transaction, "card");
  const testCard = findTestCard(card.number);
  const declined = hasExpired(card, world.clock.now()) ? "expired_card" : testCard?.decline;
  const { code } = authorize(
    world,
    transaction.email,
    card,
    !declined && options.reusable !== false,
  );
  world.transactions.save(transaction, { authorizationCode: code, status: "ongoing" });
  if (declined) return decline(world, transaction, declined);
  return testCard?.authenticates ? transaction : succeed(world, transaction, options);
}

export function payCheckoutByMpesa(
  world: World,
  transaction: Transaction,
  phone: string,
  overrides?: Overrides,
): Transaction {
  assertOffered(transaction, "mobile_money");
  world.transactions.save(transaction, { phone, authorizationCode: undefined });
  return succeed(world, transaction, overrides);
}

export function checkoutUrl(world: World, transaction: Transaction): string {
  return `${world.url}/checkout/${transaction.accessCode}`;
}

export function returnUrl({ callbackUrl, reference }: Transaction): string | undefined {
  if (!callbackUrl) return undefined;
  const url = new URL(callbackUrl);
  url.searchParams.append("trxref", reference);
  url.searchParams.append("reference", reference);
  return url.href;
}

export function cancelUrl({ metadata }: Transaction): string | undefined {
  return isJsonObject(metadata) ? webUrl.safeParse(metadata.cancel_action).data : undefined;
}

export function failAuthentication(world: World, transaction: Transaction): Transaction {
  return fail(world, transaction, { text: "Authentication failed" });
}

export function assertPromptOpen(prompt: Transaction): Transaction {
  if (prompt.status !== "pending") throw new Refusal(409, "This prompt is no longer open.");
  return prompt;
}
