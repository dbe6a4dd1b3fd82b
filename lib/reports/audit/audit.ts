import type { Context } from "@/lib/context";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import type { Flag } from "@/lib/platform/db/generated/client";
import { addDays } from "@/lib/pricing/calendar";
import { CHECKS } from "./checks";

const EXAMPLES = 20;

export interface AuditReport {
  balanced: boolean;
  /** `breaches` names the first few things that break the rule. */
  checks: { rule: string; breaches: string[] }[];
  /** These need the operator, but do not unbalance the books. */
  flags: Flag[];
  /** The numbers of documents that KRA has not signed after a day, oldest first. */
  unsigned: string[];
}

/** Each rule is one statement, and so one snapshot: it is safe while payments go on. */
export async function audit({ db, now }: Context): Promise<AuditReport> {
  const checks: AuditReport["checks"] = [];
  for (const { rule, sql } of CHECKS) {
    const rows = await db.$queryRawUnsafe<{ id: string }[]>(`${sql} LIMIT ${EXAMPLES}`);
    checks.push({ rule, breaches: rows.map(({ id }) => id) });
  }
  const flags = await db.flag.findMany({
    where: { resolvedAt: null },
    orderBy: { createdAt: "asc" },
  });
  const overdue = await db.invoice.findMany({
    where: {
      tax: { status: { in: ["pending", "failed"] }, requestedAt: { lt: addDays(now(), -1) } },
    },
    select: { kind: true, number: true },
    orderBy: { id: "asc" },
  });
  const balanced = checks.every(({ breaches }) => breaches.length === 0);
  return { balanced, checks, flags, unsigned: overdue.map(formatInvoiceNumber) };
}
