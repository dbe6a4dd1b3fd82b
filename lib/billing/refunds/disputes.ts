import type { Books } from "@/lib/billing/books/books";
import { methodLabel } from "@/lib/billing/methods/describe";
import { reviewDisputes } from "@/lib/billing/methods/disputed";
import type { GatewayDispute } from "@/lib/gateways/gateway";
import type { Dispute, DisputeStatus, Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { formatMoment } from "@/lib/pricing/calendar";
import { formatMoney } from "@/lib/pricing/money";
import { liveSubscription } from "@/lib/billing/books/customer";
import { renewalMethod } from "@/lib/billing/books/default-method";
import { announceRenewal } from "@/lib/billing/subscriptions/announce-renewal";
import { reportUnpaid } from "@/lib/billing/subscriptions/overdue";

const STAGES: DisputeStatus[] = ["open", "won", "archived", "lost"];

type State = Pick<Dispute, "status" | "dueAt" | "pastDeadlines" | "reopened">;

/**
 * Webhooks come late, twice and out of order. A new deadline starts a new round, even an earlier one,
 * and within a round a dispute only moves on. What the gateway `listed` is how it stands now.
 * Null when the news changes nothing.
 */
function nextState(known: State | null, news: GatewayDispute, listed: boolean): State | null {
  const reopened = news.status === "reopened";
  const status = news.status === "reopened" ? "open" : news.status;
  const dueAt = news.dueAt ? new Date(news.dueAt) : (known?.dueAt ?? null);
  if (!known) return { status, dueAt, pastDeadlines: [], reopened };
  if (known.status === "lost") return null;

  const isDeadline = (time: Date | null): boolean => time?.getTime() === dueAt?.getTime();
  const ended = known.dueAt && !isDeadline(known.dueAt) ? [known.dueAt] : [];
  const firstReopening = reopened && !known.reopened;
  if (status === known.status && isDeadline(known.dueAt) && !firstReopening) return null;
  const isOld = ended.length
    ? known.pastDeadlines.some(isDeadline) && status !== "lost"
    : STAGES.indexOf(status) < STAGES.indexOf(known.status) && !firstReopening;
  if (isOld && !listed) return null;
  return {
    status,
    dueAt,
    pastDeadlines: [...known.pastDeadlines, ...ended],
    reopened: known.reopened || reopened || (known.status !== "open" && status === "open"),
  };
}

/** Keeps a dispute's row, its card's block and its flags in step with what the gateway says. */
export async function recordDispute(
  books: Books,
  payment: Payment,
  news: GatewayDispute,
  listed = false,
): Promise<void> {
  const { tx, ctx } = books;
  const { gatewayId, amount } = news;
  const key = { paymentId: payment.id, gatewayId };
  const known = await tx.dispute.findUnique({ where: { paymentId_gatewayId: key } });
  const state = nextState(known, news, listed);
  if (!state) return;

  const against = (status?: DisputeStatus): boolean => status === "open" || status === "lost";
  // The payer who has used the card since is not overruled by the same dispute going on.
  const blocksCard = against(state.status) && (!against(known?.status) || !!known?.blocksCard);
  const data = { ...state, amount, blocksCard, updatedAt: ctx.now() };
  const { organizationId } = payment;
  const methodId = payment.methodId ?? known?.methodId ?? savedCardLike(books, payment);
  const dispute = await tx.dispute.upsert({
    where: { paymentId_gatewayId: key },
    create: { ...key, ...data, organizationId, methodId, createdAt: ctx.now() },
    update: { ...data, methodId },
  });
  if (methodId) await reviewCard(books, methodId);
  await flagDispute(books, payment, dispute);
}

/** A payment through a pay link names no saved card, though it may have been made with one. */
function savedCardLike({ customer }: Books, payment: Payment): string | null {
  return customer.methods.find((each) => methodLabel(each) === payment.methodLabel)?.id ?? null;
}

/** The payer must hear that their card will be charged after all, or another in its place. */
async function reviewCard(books: Books, methodId: string): Promise<void> {
  const { customer } = books;
  const wasDisputed = customer.methods.some(({ id, disputed }) => id === methodId && disputed);
  const wasRenewing = renewalMethod(customer)?.id === methodId;
  await reviewDisputes(books, methodId);
  const [live, method] = [liveSubscription(customer), renewalMethod(customer)];
  if (!live || !method || method.disputed) return;
  const isBack = method.id === methodId;
  if (isBack ? !wasDisputed : !wasRenewing) return;
  if (live.status === "past_due") reportUnpaid(books, live, null);
  else announceRenewal(books, isBack ? "dispute_over" : "method");
}

function describe({ status, amount, dueAt, reopened }: Dispute, { currency }: Payment): string {
  const disputed = formatMoney(Number(amount), currency);
  if (status === "lost") return `A dispute was lost, and ${disputed} went back to the payer.`;
  if (status === "won") {
    return `A dispute over ${disputed} was declined. Nothing is taken back, but the bank can still reopen it.`;
  }
  const what = reopened
    ? `The bank has reopened a dispute over ${disputed}.`
    : `The payer disputes ${disputed}.`;
  const deadline = dueAt ? formatMoment(dueAt, currency) : "its deadline";
  return `${what} Answer in the gateway's dashboard before ${deadline}, or it is lost.`;
}

/** Each deadline and each outcome has a flag, which takes the place of the one before. */
async function flagDispute({ tx, ctx }: Books, payment: Payment, dispute: Dispute): Promise<void> {
  const { organizationId, reference } = payment;
  const { gatewayId, status, dueAt, reopened } = dispute;
  await tx.flag.updateMany({
    where: { reference, key: { startsWith: `dispute:${gatewayId}:` }, resolvedAt: null },
    data: { resolvedAt: ctx.now() },
  });
  if (status === "archived") return;
  const round = [reopened && "reopened", status !== "lost" && dueAt?.toISOString()];
  const subject = [gatewayId, status, ...round].filter(Boolean).join(":");
  const message = describe(dispute, payment);
  await raiseFlag(tx, { kind: "dispute", subject, message, organizationId, reference });
  // It may be back in a state that was flagged before.
  await tx.flag.updateMany({ where: { key: `dispute:${subject}` }, data: { resolvedAt: null } });
}
