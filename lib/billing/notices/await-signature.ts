import type { Context } from "@/lib/context";
import { documentIdsOf } from "@/lib/messaging/mail/document";
import type { Notice } from "@/lib/platform/queue/notices";
import { addMs, MINUTE_MS, msBetween } from "@/lib/pricing/calendar";

const PATIENCE_MS = 3 * MINUTE_MS;
const LOOK_EVERY_MS = { least: 1_000, most: 20_000 };

/**
 * Holds a mail back for a few minutes while KRA signs its documents, and gives the time to look again.
 * After that the mail goes, and each unsigned document is mailed again once it is signed.
 */
export async function awaitSignature(ctx: Context, notice: Notice): Promise<Date | null> {
  const ids = documentIdsOf(notice);
  if (!ctx.taxSigner || ids.length === 0) return null;
  const where = { invoiceId: { in: ids }, status: { not: "signed" } } as const;
  const unsigned = await ctx.db.taxRecord.findMany({ where });
  for (const { status, requestedAt } of unsigned) {
    const waitedMs = msBetween(requestedAt, ctx.now());
    if (status === "failed" || waitedMs >= PATIENCE_MS) continue;
    const { least, most } = LOOK_EVERY_MS;
    return addMs(ctx.now(), Math.min(most, Math.max(least, waitedMs / 4)));
  }
  if (unsigned.length > 0) await ctx.db.taxRecord.updateMany({ where, data: { copyOwed: true } });
  return null;
}
