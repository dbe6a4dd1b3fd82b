import type { Transaction } from "@/lib/platform/db/client";

export type FlagKind =
  | "payment_mismatch"
  | "gateway_silent"
  | "gateway_trouble"
  | "unknown_payment"
  | "restored"
  | "unreadable_record"
  | "card_testing"
  | "tax_refused"
  | "tax_trouble"
  | "transfer"
  | "dispute"
  | "owed"
  | "refund_failed"
  | "refund_needs_attention"
  | "refund_unbooked";

export interface Flag {
  kind: FlagKind;
  /** What it is about. Raising a flag of one kind about one subject twice changes nothing. */
  subject: string;
  message: string;
  organizationId?: string;
  reference?: string;
}

/** Tells the operator: `admin audit` lists open flags, and the metrics count them. */
export async function raiseFlag(tx: Transaction, { subject, ...flag }: Flag): Promise<void> {
  await tx.flag.createMany({
    data: { ...flag, key: `${flag.kind}:${subject}` },
    skipDuplicates: true,
  });
}

/** For trouble that can come back: opens the flag even if it was resolved, with the latest words. */
export async function raiseFlagAgain(
  tx: Transaction,
  { kind, subject, message }: Pick<Flag, "kind" | "subject" | "message">,
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO flags (key, kind, message) VALUES (${`${kind}:${subject}`}, ${kind}, ${message})
    ON CONFLICT (key) DO UPDATE SET message = excluded.message, resolved_at = NULL,
      created_at = CASE WHEN flags.resolved_at IS NULL THEN flags.created_at ELSE excluded.created_at END
    WHERE flags.resolved_at IS NOT NULL OR flags.message <> excluded.message`;
}

/** False when no open flag has this key. */
export async function resolveFlag(tx: Transaction, key: string, now: Date): Promise<boolean> {
  const where = { key, resolvedAt: null };
  return (await tx.flag.updateMany({ where, data: { resolvedAt: now } })).count > 0;
}
