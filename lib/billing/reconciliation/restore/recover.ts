import { setTimeout as sleep } from "node:timers/promises";
import { readVoucher } from "@/lib/billing/payments/record/voucher";
import { newReport, type SweepReport } from "@/lib/billing/reconciliation/sweep/pages";
import { type Context, gatewayFor } from "@/lib/context";
import { continueAfter } from "@/lib/invoices/counter";
import type { InvoiceNumber } from "@/lib/invoices/number";
import type { Payment } from "@/lib/platform/db/generated/client";
import { noSuchOrganization, Refusal } from "@/lib/platform/errors";
import { catchUp } from "./catch-up";
import { doubtTheBooks, noticeMove } from "./notice";
import { rebook } from "./rebook";

/** How long to wait for a worker that is catching up already. */
const WAIT = { tries: 15, gapMs: 2000 };

export interface Recovery extends SweepReport {
  /** False when a gateway could not be asked. */
  finished: boolean;
}

/** What the worker does by itself after a restore, with the numbers that only the operator knows. */
export async function recover(ctx: Context, lastIssued: InvoiceNumber[]): Promise<Recovery> {
  await noticeMove(ctx);
  await ctx.db.$transaction(async (tx) => {
    await doubtTheBooks(tx, ctx.now());
    for (const last of lastIssued) await continueAfter(tx, last, ctx.now());
  });
  const report = newReport();
  for (let tries = 1; await catchUp(ctx, report); tries++) {
    if (tries === WAIT.tries) return { ...report, finished: false };
    await sleep(WAIT.gapMs);
  }
  return { ...report, finished: true };
}

/** Books one payment that the books lack, for the organization named or else for its own. */
export async function rebookByReference(
  ctx: Context,
  reference: string,
  organizationId?: string,
): Promise<Payment> {
  if (await ctx.db.payment.count({ where: { reference } })) {
    throw new Refusal("invalid_request", `${reference} is in the books already.`);
  }
  const organization =
    organizationId && (await ctx.db.organization.findUnique({ where: { id: organizationId } }));
  if (organizationId && !organization) throw noSuchOrganization(organizationId);
  const gateways = organization
    ? [gatewayFor(ctx, organization.currency)]
    : Object.values(ctx.gateways);
  const answers: string[] = [];
  for (const gateway of gateways) {
    const paid = await gateway.lookUp({ reference, gatewayId: null });
    if (paid.outcome !== "paid") {
      answers.push("reason" in paid ? paid.reason : `${gateway.name} has taken no money under it.`);
      continue;
    }
    const own = readVoucher(ctx.settings, paid)?.organization.id ?? "";
    const isElsewhere = organizationId && own !== organizationId;
    if (isElsewhere && (await ctx.db.organization.count({ where: { id: own } }))) {
      throw new Refusal("invalid_request", `It was paid by ${own}. Leave --org out.`);
    }
    const payment = await rebook(ctx, { gateway: gateway.id, paid, organizationId });
    if (payment) return payment;
    throw new Refusal("invalid_request", "Its organization is not known. Name one with --org.");
  }
  throw new Refusal("not_found", `${reference} was not booked. ${answers.join(" ")}`);
}
