import type { Context } from "@/lib/context";
import type { NoAnswer, TaxAnswer, TaxSigner } from "@/lib/gateways/tax-signer";
import { invoiceAt, notesAt, readFamily, type StoredDocument } from "@/lib/invoices/family";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { raiseFlagAgain, resolveFlag } from "@/lib/platform/flags";
import { Bulkhead, bulkheadWidth } from "@/lib/platform/queue/bulkhead";
import { addMs, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";
import { note, recordRefusal, recordSignature } from "./conclude";
import { daysToSearch, type Signing, taxDocumentOf } from "./document";

const WAIT_MS = { least: 2_000, most: 5 * MINUTE_MS };
const SHARE_OF_AGE = 1 / 4;
const FLAG_AFTER_MS = 15 * MINUTE_MS;

const bulkheads = new WeakMap<TaxSigner, Bulkhead>();

async function load({ db }: Context, invoiceId: string): Promise<Signing | null> {
  const found = await db.invoice.findFirst({
    where: { id: invoiceId, tax: { status: "pending" } },
    select: { payment: true },
  });
  if (!found) return null;
  const family = await readFamily(db, found.payment.id);
  const document = family.find(({ id }) => id === invoiceId);
  if (document?.tax?.status !== "pending") return null;
  return { document, record: document.tax, family, payment: found.payment };
}

/**
 * A credit note waits for its invoice. A corrected invoice waits for the note that cancels the old
 * one, so that KRA never holds both.
 */
function awaited({ document: { kind, revision }, family }: Signing): StoredDocument | undefined {
  const before =
    kind === "credit_note"
      ? invoiceAt(family, revision)
      : notesAt(family, revision - 1).find(({ refundId }) => !refundId);
  return before?.tax && before.tax.status !== "signed" ? before : undefined;
}

/** An earlier attempt, or the database before a restore, may have sent it under another number. */
async function mayExist({ db }: Context, { record, payment }: Signing): Promise<boolean> {
  if (record.attempt > 1) return true;
  return (await db.installation.count({ where: { restoredAt: { gt: payment.openedAt } } })) > 0;
}

async function ask(ctx: Context, signer: TaxSigner, signing: Signing): Promise<TaxAnswer> {
  const { remoteId, sent } = signing.record;
  if (remoteId) return signer.read(remoteId);
  const document = taxDocumentOf(signing);
  if (!sent) {
    const days = daysToSearch(signing, ctx.now());
    const found = (await mayExist(ctx, signing)) && (await signer.find(document, days));
    if (found) return found;
    if (!(await note(ctx.db, signing, { sent: true }))) {
      return { outcome: "no_answer", reason: "Another worker has dealt with it." };
    }
  }
  return signer.submit(document, sent);
}

/** Thrown through the bulkhead, which narrows while calls fail. */
class Unanswered extends Error {
  constructor(readonly answer: NoAnswer) {
    super(answer.reason);
  }
}

async function askInTurn(
  ctx: Context,
  signer: TaxSigner,
  signing: Signing,
): Promise<TaxAnswer | Date> {
  const bulkhead = bulkheads.get(signer) ?? new Bulkhead(bulkheadWidth(ctx.settings));
  bulkheads.set(signer, bulkhead);
  try {
    return await bulkhead.run(ctx.now(), async () => {
      const answer = await ask(ctx, signer, signing);
      if (answer.outcome === "no_answer") throw new Unanswered(answer);
      return answer;
    });
  } catch (error) {
    if (error instanceof Unanswered) return error.answer;
    throw error;
  }
}

/** Takes a document one step towards its signature, and gives the time of the next step, if any. */
export async function signInvoice(ctx: Context, invoiceId: string): Promise<Date | null> {
  const { db, taxSigner } = ctx;
  const signing = taxSigner && (await load(ctx, invoiceId));
  if (!signing) return null;
  const { retriedAt, requestedAt } = signing.record;
  const ageMs = msBetween(retriedAt ?? requestedAt, ctx.now());
  const waitMs = Math.min(WAIT_MS.most, Math.max(WAIT_MS.least, ageMs * SHARE_OF_AGE));

  const first = awaited(signing);
  if (first) {
    await note(db, signing, {
      problem: `It waits for ${formatInvoiceNumber(first)} to be signed.`,
    });
    return addMs(ctx.now(), waitMs);
  }

  const answer = await askInTurn(ctx, taxSigner, signing);
  if (answer instanceof Date) return answer;
  if (answer.outcome === "no_answer") {
    if ((await note(db, signing, { problem: answer.reason })) && ageMs >= FLAG_AFTER_MS) {
      const message = `Tax invoices are not being signed, and are tried again by themselves. ${answer.reason} KRA expects written word of an outage within 24 hours.`;
      await raiseFlagAgain(db, { kind: "tax_trouble", subject: "signing", message });
    }
    return addMs(ctx.now(), Math.max(waitMs, answer.retryAfterMs ?? 0));
  }

  if (signing.record.problem) await resolveFlag(db, "tax_trouble:signing", ctx.now());
  if (answer.outcome === "refused") await recordRefusal(ctx, signing, answer);
  else if (answer.signature) await recordSignature(ctx, signing, answer);
  else {
    const { id, itemId, remark } = answer;
    await note(db, signing, { remoteId: id, itemId: itemId ?? undefined, problem: remark });
    return addMs(ctx.now(), waitMs);
  }
  return null;
}
