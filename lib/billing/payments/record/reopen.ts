import type { Transaction } from "@/lib/platform/db/client";
import type { Payment } from "@/lib/platform/db/generated/client";
import { updateRow, writeTogether } from "@/lib/platform/db/writes";
import { orderOf } from "./order";

type Identity = Pick<Payment, "id" | "reference" | "createdAt" | "checkoutUrl" | "inDoubt">;

/**
 * If `repeat` repeats a renewal charge that the gateway denied having, stores it in that one's place.
 * A gateway takes a reference once, so the money cannot move twice even if the denial was wrong.
 */
export async function reopenDenied(tx: Transaction, repeat: Payment): Promise<Payment | null> {
  const order = orderOf(repeat);
  if (order.purpose !== "renewal") return null;
  const [denied] = await tx.$queryRaw<Identity[]>`
    SELECT id, reference, created_at AS "createdAt", checkout_url AS "checkoutUrl",
      in_doubt AS "inDoubt"
    FROM payments
    WHERE organization_id = ${repeat.organizationId} AND status = 'unsent' AND in_doubt
      AND "order" ->> 'subscriptionId' = ${order.subscriptionId}
      AND ("order" ->> 'version')::int = ${order.version}
      AND method_id = ${repeat.methodId} AND amount = ${repeat.amount}`;
  if (!denied) return null;
  const reopened = { ...repeat, ...denied };
  await writeTogether(tx, [updateRow("payments", reopened.id, reopened)]);
  return reopened;
}
