import type { Books } from "@/lib/billing/books/books";
import { isFree, takeTurn } from "@/lib/billing/payments/call/pace";
import { pay } from "@/lib/billing/payments/pay";
import type { Attempt } from "@/lib/billing/payments/settle/settle";
import { catchUpFor } from "@/lib/billing/reconciliation/restore/catch-up";
import type { Actor, Context } from "@/lib/context";
import { type StepResult, takeStep } from "./step";

const SYSTEM: Actor = { type: "system" };

export type Progress =
  | { kind: "idle" | "waiting" | "done" | "gateway_away" }
  /** There is no turn at the gateway before this real time. */
  | { kind: "busy"; until: Date };

/**
 * Takes an organization's next step if it is due, gateway call included, and queues the one after.
 * `prepare` runs first under the same lock; the test clock moves there.
 */
export async function advance(
  ctx: Context,
  organizationId: string,
  prepare?: (books: Books) => void,
): Promise<Progress> {
  const caughtUpAt = await catchUpFor(ctx, organizationId);
  if (caughtUpAt) return { kind: "busy", until: caughtUpAt };

  const step = (hasTurn: boolean): Promise<StepResult | Attempt> =>
    pay(ctx, { organizationId, actor: SYSTEM }, async (books) => {
      prepare?.(books);
      const next = await takeStep(books, async (lane) => hasTurn || isFree(ctx, books.tx, lane));
      const kind = "kind" in next && next.kind;
      if (kind === "idle" || kind === "done") books.wakeAfter = ctx.now();
      return next;
    });

  for (let hasTurn = false; ; hasTurn = true) {
    const result = await step(hasTurn);
    if ("payment" in result) {
      return { kind: result.payment.status === "unsent" ? "gateway_away" : "done" };
    }
    if (result.kind !== "needs_turn") return result;
    // Outside the lock, since it may mean waiting.
    const until = await takeTurn(ctx, result.lane);
    if (until) return { kind: "busy", until };
  }
}
