import { DAY, HOUR, SECOND } from "../core/clock";
import { found } from "../core/refusal";
import type { World } from "../world";
import { findTestCard } from "./cards";
import { invalid } from "./errors";
import type { Dispute, Refund, Transaction } from "./records";
import { announce } from "./transactions";
import { disputeView, refundEventView } from "./views";

const REFUNDABLE_MS = 365 * DAY;

export function transactionOf(world: World, { reference }: Refund | Dispute): Transaction {
  return found(world.transactions.get(reference), `transaction ${reference}`);
}

function reversalsOf(
  world: World,
  { reference }: Transaction,
): { amount: number; done: boolean }[] {
  const refunds = world.refunds.where("reference", reference);
  const disputes = world.disputes.where("reference", reference);
  return [
    ...refunds
      .filter(({ status }) => status !== "failed")
      .map(({ amount, status }) => ({ amount, done: status === "processed" })),
    ...disputes
      .filter(({ resolution }) => resolution !== null && resolution !== "declined")
      .map(({ amount }) => ({ amount, done: true })),
  ];
}

/** Money that has gone back to the payer, by refund or chargeback. */
export function returnedAmount(world: World, transaction: Transaction): number {
  return reversalsOf(world, transaction).reduce((sum, r) => sum + (r.done ? r.amount : 0), 0);
}

/** Checks that `wanted` can still go back. Without it, that is all that is left. */
function reversible(world: World, transaction: Transaction, wanted?: number): number {
  if (transaction.paidAt === undefined) {
    throw invalid("invalid_params", "Only a successful transaction can be reversed");
  }
  const left = reversalsOf(world, transaction).reduce((n, r) => n - r.amount, transaction.amount);
  if (left <= 0) throw invalid("transaction_reversed", "Transaction has been fully reversed");
  if ((wanted ?? left) > left) {
    throw invalid("transaction_reversed", "Total refund amount cannot exceed the amount paid");
  }
  return wanted ?? left;
}

/** Even a partial refund makes the transaction read `reversed`. */
function restate(world: World, transaction: Transaction): void {
  const reversals = reversalsOf(world, transaction);
  const settled = reversals.length > 0 ? "reversed" : "success";
  const status = reversals.some(({ done }) => !done) ? "reversal-pending" : settled;
  world.transactions.save(transaction, { status });
}

export function openRefund(
  world: World,
  transaction: Transaction,
  request: Pick<Partial<Refund>, "amount" | "merchantNote" | "customerNote">,
): Refund {
  if (world.clock.now() > (transaction.paidAt ?? Infinity) + REFUNDABLE_MS) {
    throw invalid("invalid_params", "This transaction is too old to be refunded");
  }
  // With no amount a refund asks for the whole payment, not for what is left of it.
  const amount = reversible(world, transaction, request.amount ?? transaction.amount);
  const card = world.authorizations.get(transaction.authorizationCode ?? "")?.card;
  const refund: Refund = {
    ...request,
    id: world.account.firstId / 100 + world.refunds.rows.length,
    reference: transaction.reference,
    amount,
    status: "pending",
    outcome: findTestCard(card?.number ?? "")?.refundOutcome ?? "processed",
    createdAt: world.clock.now(),
    updatedAt: world.clock.now(),
  };
  return moveRefund(world, refund, "pending");
}

export function moveRefund(world: World, refund: Refund, status: Refund["status"]): Refund {
  if (refund.status === "processed" || refund.status === "failed") {
    throw invalid("invalid_params", `This refund has already ended as ${refund.status}`);
  }
  const transaction = transactionOf(world, refund);
  world.refunds.save(refund, { status, updatedAt: world.clock.now() });
  restate(world, transaction);
  announce(world, `refund.${status}`, transaction, refundEventView(refund, transaction));
  return refund;
}

export function isUnderWay({ status }: Refund): boolean {
  return status === "pending" || status === "processing";
}

export function finishRefund(world: World, refund: Refund): Refund {
  if (refund.status === "pending") moveRefund(world, refund, "processing");
  return moveRefund(world, refund, isUnderWay(refund) ? refund.outcome : "processed");
}

export function currentRefund(world: World, refund: Refund): Refund {
  const lifeMs = world.settings.refundSeconds * SECOND;
  const due = lifeMs > 0 && world.clock.now() >= refund.updatedAt + lifeMs;
  return due && isUnderWay(refund) ? finishRefund(world, refund) : refund;
}

export function openDispute(
  world: World,
  transaction: Transaction,
  request: { amount?: number; category: string },
): Dispute {
  const dispute = world.disputes.save({
    id: nextDisputeId(world),
    reference: transaction.reference,
    amount: reversible(world, transaction, request.amount),
    category: request.category,
    resolution: null,
    createdAt: world.clock.now(),
    dueAt: twoBusinessDaysAfter(world.clock.now()),
  });
  return announceDispute(world, dispute, "create");
}

function nextDisputeId(world: World): number {
  return world.account.firstId / 1000 + world.disputes.rows.length;
}

function twoBusinessDaysAfter(start: number): number {
  let time = start;
  for (let days = 0; days < 2;) {
    time += DAY;
    const nairobiWeekday = new Date(time + 3 * HOUR).getUTCDay();
    if (nairobiWeekday !== 0 && nairobiWeekday !== 6) days++;
  }
  return time;
}

export function resolveDispute(
  world: World,
  dispute: Dispute,
  resolution: NonNullable<Dispute["resolution"]>,
  amount: number = dispute.amount,
): Dispute {
  if (!isOpen(dispute)) throw invalid("invalid_params", "This dispute is already resolved");
  const transaction = transactionOf(world, dispute);
  if (amount > transaction.amount) throw invalid("invalid_amount", "Invalid Amount Sent");
  world.disputes.save(dispute, { resolution, amount, resolvedAt: world.clock.now() });
  restate(world, transaction);
  return announceDispute(world, dispute, "resolve");
}

function isOpen({ resolution, archived }: Dispute): boolean {
  return !resolution && !archived;
}

/** The bank's second round, with 24 hours to answer. Paystack does not say if the id stays. */
export function reopenDispute(world: World, dispute: Dispute, newId: boolean): Dispute {
  if (dispute.resolution !== "declined" || dispute.archived) {
    throw invalid("invalid_params", "Only a declined dispute can be reopened");
  }
  const round = { resolution: null, dueAt: world.clock.now() + DAY };
  const fresh = { id: nextDisputeId(world), createdAt: world.clock.now(), resolvedAt: undefined };
  const reopened = world.disputes.save(newId ? { ...dispute, ...fresh } : dispute, round);
  return announceDispute(world, reopened, "create");
}

/** No event is documented for this, so only the list shows it. */
export function archiveDispute(world: World, dispute: Dispute): Dispute {
  return world.disputes.save(dispute, { archived: true });
}

export function currentDispute(world: World, dispute: Dispute): Dispute {
  const unanswered = isOpen(dispute) && world.clock.now() >= dispute.dueAt;
  return unanswered ? resolveDispute(world, dispute, "auto-accepted") : dispute;
}

export function announceDispute(
  world: World,
  dispute: Dispute,
  step: "create" | "remind" | "resolve",
): Dispute {
  const transaction = transactionOf(world, dispute);
  announce(world, `charge.dispute.${step}`, transaction, disputeView(world, dispute, transaction));
  return dispute;
}

/** Lets a transaction's refunds and disputes catch up with the clock. */
export function withCurrentReversals(world: World, transaction: Transaction): Transaction {
  const { reference } = transaction;
  for (const refund of world.refunds.where("reference", reference)) currentRefund(world, refund);
  for (const each of world.disputes.where("reference", reference)) currentDispute(world, each);
  return transaction;
}
