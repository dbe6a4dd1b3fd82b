import type { Context } from "@/lib/context";
import { consumerOf } from "@/lib/gateways/daraja/call";
import type { Daraja } from "@/lib/gateways/daraja/http";
import { pullPayments } from "@/lib/gateways/daraja/pull";
import { Refusal } from "@/lib/platform/errors";
import { raiseFlag, raiseFlagAgain, resolveFlag } from "@/lib/platform/flags";
import { addMs, HOUR_MS, MINUTE_MS } from "@/lib/pricing/calendar";
import { formatMoney } from "@/lib/pricing/money";
import { darajaOf } from "./daraja";
import { type Outcome, receiveTransfers } from "./receive";

/** Just inside the 48 hours that Safaricom lists. */
const WINDOW_MS = 48 * HOUR_MS - 5 * MINUTE_MS;
/** How long a payment may take to show in the list. */
const LISTING_DELAY_MS = 3 * HOUR_MS;
const TROUBLE = { kind: "gateway_trouble", subject: "daraja:pull" } as const;

export type PullReport = Record<Outcome, number>;

/** A confirmation that Safaricom's own list lacks may be forged. */
async function flagUnlisted({ db, now }: Context, from: Date): Promise<void> {
  const unlisted = await db.transfer.findMany({
    where: {
      source: "callback",
      listed: false,
      status: { in: ["unmatched", "queued", "booked"] },
      createdAt: { gt: addMs(from, HOUR_MS), lte: addMs(now(), -LISTING_DELAY_MS) },
    },
  });
  for (const { receipt, amount, organizationId } of unlisted) {
    await raiseFlag(db, {
      kind: "transfer",
      subject: `unlisted:${receipt}`,
      message: `Receipt ${receipt}, for ${formatMoney(Number(amount), "KES")}, was confirmed by callback, but Pull does not list it. Look for it in the M-Pesa portal; if it is not there, the callback was forged.`,
      organizationId: organizationId ?? undefined,
    });
  }
}

async function pull(ctx: Context, daraja: Daraja): Promise<PullReport> {
  const report = { booked: 0, duplicate: 0, unmatched: 0 };
  const to = ctx.now();
  const from = addMs(to, -WINDOW_MS);
  const seen = new Set<string>();
  let whole = true;
  for await (const part of pullPayments(daraja, from, to)) {
    const receipts = part.payments
      .filter(({ receipt }) => !seen.has(receipt) && seen.add(receipt))
      .map((each) => ({ ...each, channel: "paybill" as const, paidAt: each.paidAt ?? to }));
    for (const outcome of await receiveTransfers(ctx, receipts, "pull")) report[outcome] += 1;
    whole &&= part.whole;
  }
  if (!whole) {
    const message =
      "Part of Pull's list could not be read. Import a statement of the last two days.";
    throw new Refusal("gateway_error", message);
  }
  const { pullWorks } = await ctx.db.darajaApp.update({
    where: { consumer: consumerOf(daraja) },
    data: { pullWorks: seen.size > 0 || undefined },
  });
  if (pullWorks) await flagUnlisted(ctx, from);
  return report;
}

/** Books the last two days' payments whose confirmation never came. Null without Daraja's keys. */
export async function pullTransfers(ctx: Context): Promise<PullReport | null> {
  const daraja = darajaOf(ctx);
  return daraja && pull(ctx, daraja);
}

/** The worker's hourly task. The operator hears of a failure only if the retries fail too. */
export async function pullHourly(ctx: Context, lastTry: boolean): Promise<void> {
  try {
    if (!(await pullTransfers(ctx))) return;
    await resolveFlag(ctx.db, `${TROUBLE.kind}:${TROUBLE.subject}`, ctx.now());
  } catch (error) {
    if (!lastTry || !(error instanceof Refusal)) throw error;
    const message = `Missed Paybill payments are not being looked for. ${error.message}`;
    await raiseFlagAgain(ctx.db, { ...TROUBLE, message });
  }
}
