import { z } from "zod";
import { identifier, instant, lenient, wholeNumber, word } from "../fields";
import type { Answer, DisputePage, GatewayDispute } from "../gateway";
import { unreadable } from "../http";
import { call, failure, isLastPage, pageQuery, type Paystack } from "./call";

export const disputeSchema = z.object({
  id: lenient(identifier),
  status: lenient(word),
  transaction_reference: lenient(word),
  transaction: lenient(z.object({ reference: lenient(word), amount: lenient(wholeNumber) })),
  refund_amount: lenient(wholeNumber.pipe(z.number().positive())),
  resolution: lenient(word),
  dueAt: lenient(instant),
  due_at: lenient(instant),
  resolvedAt: lenient(instant),
});

const disputesSchema = z.array(disputeSchema);

type Dispute = z.infer<typeof disputeSchema>;

const referenceOf = (data: Dispute): string | null =>
  data.transaction?.reference ?? data.transaction_reference;

export function readDispute(data: Dispute): DisputePage["disputes"][number] | null {
  const reference = referenceOf(data);
  const amount = data.refund_amount ?? data.transaction?.amount;
  if (!reference || !data.id || !amount) return null;
  const dueAt = (data.dueAt ?? data.due_at)?.toISOString();
  const dispute = { gatewayId: data.id, status: statusOf(data), amount, ...(dueAt && { dueAt }) };
  return { reference, dispute };
}

function statusOf({ status, resolution, resolvedAt }: Dispute): GatewayDispute["status"] {
  const isAccepted = resolution === "merchant-accepted" || resolution === "auto-accepted";
  if (status === "archived") return isAccepted ? "lost" : "archived";
  if (status === "resolved" && isAccepted) return "lost";
  if (status === "resolved" && resolution === "declined") return "won";
  // The merchant's answer stays on as the resolution while the bank has yet to rule.
  const wasAnswered = resolution !== null || resolvedAt !== null;
  return status === "awaiting-merchant-feedback" && wasAnswered ? "reopened" : "open";
}

export async function listDisputes(
  paystack: Paystack,
  span: { from: Date; to: Date },
  cursor: string | null,
): Promise<Answer<DisputePage>> {
  const page = Number(cursor ?? 1);
  const result = await call(paystack, `/dispute?${pageQuery(span, page)}`);
  if (result.outcome !== "accepted") return failure(result);
  const rows = disputesSchema.safeParse(result.data).data;
  if (!rows) return unreadable(paystack);

  const next = isLastPage(result, page, rows.length) ? null : String(page + 1);
  const value: DisputePage = { disputes: [], unreadable: [], next };
  for (const row of rows) {
    const read = readDispute(row);
    if (read) value.disputes.push(read);
    else value.unreadable.push(referenceOf(row));
  }
  return { outcome: "ok", value };
}
