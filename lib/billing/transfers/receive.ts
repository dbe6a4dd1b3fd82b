import { postSuspense } from "@/lib/billing/books/suspense";
import type { Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import type { Transfer, TransferSource } from "@/lib/platform/db/generated/client";
import { retryOnDeadlock } from "@/lib/platform/db/deadlock";
import { writeTogether } from "@/lib/platform/db/writes";
import { raiseFlag } from "@/lib/platform/flags";
import { addJobs } from "@/lib/platform/queue/jobs";
import { withoutHidden } from "@/lib/platform/text";
import { readAccountNumber } from "@/lib/pricing/account-number";
import { formatMoney } from "@/lib/pricing/money";
import { bookNext, bookingJob } from "./book";
import { type Receipt, requireKenyan, tidyReceipt } from "./receipt";

const CHUNK = 1000;
/** The worker books the rest. */
const BOOKED_AT_ONCE = 100;

export type Outcome = "booked" | "duplicate" | "unmatched";

type Row = Pick<Transfer, "receipt" | "channel" | "status" | "paidAt" | "account" | "payer"> & {
  amount: number;
  organizationId: string | null;
};

const OUTCOMES: Partial<Record<Row["status"], Outcome>> = {
  queued: "booked",
  unmatched: "unmatched",
};

const tidy = (text?: string | null): string | null =>
  withoutHidden((text ?? "").slice(0, 100))
    .replace(/[\s\p{Cc}\p{Cs}]+/gu, " ")
    .trim() || null;

/** The rows that these receipts would get, if they are new. Only the account number matches one. */
async function match({ db }: Context, receipts: Receipt[]): Promise<Row[]> {
  const numbers = receipts.map(({ account }) => readAccountNumber(account ?? ""));
  const owners = await db.$queryRaw<{ number: string; id: string }[]>`
    SELECT account_number AS number, id FROM organizations
    WHERE account_number = ANY (${numbers.filter(Boolean)}::text[])`;
  const throughGateway = await db.$queryRaw<{ receipt: string; id: string }[]>`
    SELECT receipt_number AS receipt, organization_id AS id FROM payments
    WHERE receipt_number = ANY (${receipts.map(({ receipt }) => receipt)}::text[])
      AND gateway IS NOT NULL`;
  const ownerOf = new Map<string | null | undefined, string>(owners.map((o) => [o.number, o.id]));
  const countedFor = new Map(throughGateway.map(({ receipt, id }) => [receipt, id]));
  return receipts.map((each, index) => {
    const counted = each.channel === "paybill" ? countedFor.get(each.receipt) : undefined;
    const organizationId = counted ?? each.organizationId ?? ownerOf.get(numbers[index]) ?? null;
    const status = counted ? "duplicate" : organizationId ? "queued" : "unmatched";
    return {
      ...each,
      status,
      organizationId,
      account: tidy(each.account),
      payer: tidy(each.payer),
    };
  });
}

/** Stores those that are new, with their suspense entries and jobs, and gives them. */
async function store(
  tx: Transaction,
  rows: Row[],
  source: TransferSource,
  now: Date,
): Promise<Row[]> {
  const listed = source === "pull" || source === "statement";
  const inserted = await tx.$queryRaw<{ receipt: string }[]>`
    INSERT INTO transfers (receipt, channel, status, amount, account, payer, organization_id,
      paid_at, source, listed, created_at)
    SELECT *, ${source}::"TransferSource", ${listed}, ${now}
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS heard (receipt text,
      channel "TransferChannel", status "TransferStatus", amount bigint, account text, payer text,
      "organizationId" text, "paidAt" timestamptz)
    ORDER BY receipt ON CONFLICT (receipt) DO NOTHING RETURNING receipt`;
  const receipts = new Set(inserted.map(({ receipt }) => receipt));
  const fresh = rows.filter(({ receipt }) => receipts.has(receipt));
  const unmatched = fresh.filter(({ status }) => status === "unmatched");
  await writeTogether(tx, [postSuspense(unmatched, now), addJobs(ownersOf(fresh).map(bookingJob))]);
  const known = rows.filter(({ receipt }) => !receipts.has(receipt));
  if (listed && known.length > 0) await vouchFor(tx, known, now);
  return fresh;
}

const ownersOf = (rows: Row[]): string[] =>
  rows.flatMap(({ status, organizationId: id }) => (status === "queued" && id ? [id] : []));

/** Safaricom's own list bears out what a callback said, or contradicts it. */
async function vouchFor(tx: Transaction, rows: Row[], now: Date): Promise<void> {
  const first = await tx.$queryRaw<{ receipt: string; amount: bigint }[]>`
    UPDATE transfers SET listed = true
    WHERE receipt = ANY (${rows.map(({ receipt }) => receipt)}::text[]) AND NOT listed
    RETURNING receipt, amount`;
  const key = { in: first.map(({ receipt }) => `transfer:unlisted:${receipt}`) };
  await tx.flag.updateMany({ where: { key, resolvedAt: null }, data: { resolvedAt: now } });
  const amounts = new Map(rows.map(({ receipt, amount }) => [receipt, amount]));
  for (const { receipt, amount } of first) {
    const sums = [Number(amount), amounts.get(receipt) ?? 0];
    if (sums[0] === sums[1]) continue;
    const [booked, stated] = sums.map((sum) => formatMoney(sum, "KES"));
    const message = `Receipt ${receipt} was booked as ${booked}, and Safaricom lists it as ${stated}.`;
    await raiseFlag(tx, { kind: "transfer", subject: `amount:${receipt}`, message });
  }
}

async function onlyNew({ db }: Context, rows: Row[]): Promise<Row[]> {
  const known = await db.$queryRaw<{ receipt: string }[]>`
    SELECT receipt FROM transfers WHERE receipt = ANY (${rows.map((row) => row.receipt)}::text[])`;
  const receipts = new Set(known.map(({ receipt }) => receipt));
  return rows.filter(({ receipt }) => !receipts.has(receipt));
}

/**
 * Takes in pushed money, whichever way it was heard of, and says what became of each receipt. Each
 * counts once. It is stored before it is booked, so nothing that goes wrong later can lose it.
 */
export async function receiveTransfers(
  ctx: Context,
  receipts: readonly Receipt[],
  source: TransferSource,
  { dryRun = false } = {},
): Promise<Outcome[]> {
  for (const id of new Set(receipts.map(({ organizationId }) => organizationId))) {
    if (id !== undefined) await requireKenyan(ctx, id);
  }
  const outcomes = receipts.map((): Outcome => "duplicate");
  const placeOf = new Map<string, number>();
  const distinct = receipts.flatMap((each, place) => {
    const receipt = tidyReceipt(each.receipt);
    if (placeOf.has(receipt)) return [];
    placeOf.set(receipt, place);
    return [{ ...each, receipt }];
  });
  // Statements list the newest first, and money must pay for things in the order that it came.
  distinct.sort((a, b) => a.paidAt.getTime() - b.paidAt.getTime());

  const owners: string[] = [];
  for (let from = 0; from < distinct.length; from += CHUNK) {
    const rows = await match(ctx, distinct.slice(from, from + CHUNK));
    const fresh = dryRun
      ? await onlyNew(ctx, rows)
      : await retryOnDeadlock(() =>
          ctx.db.$transaction((tx) => store(tx, rows, source, ctx.now())),
        );
    for (const { receipt, status } of fresh) {
      outcomes[placeOf.get(receipt) ?? -1] = OUTCOMES[status] ?? "duplicate";
    }
    if (!dryRun) owners.push(...ownersOf(fresh));
  }
  try {
    for (const id of owners.slice(0, BOOKED_AT_ONCE)) await bookNext(ctx, id, source === "staff");
  } catch (error) {
    ctx.log.error({ err: error }, "left stored transfers to the worker");
  }
  return outcomes;
}
