import type { Books } from "@/lib/billing/books/books";
import type { Actor, Context } from "@/lib/context";
import { applyAnswer, callGateway } from "@/lib/billing/payments/call/call";
import { type Lane, isFree, takeTurn } from "@/lib/billing/payments/call/pace";
import { settle } from "@/lib/billing/payments/settle/settle";
import { transact } from "@/lib/billing/subscriptions/transact";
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
  const step = (hasTurn: boolean): Promise<StepResult> =>
    transact(ctx, { organizationId, actor: SYSTEM }, async (books) => {
      prepare?.(books);
      const lane: Lane = { currency: books.account.currency, call: "charge" };
      const result = await takeStep(books, async () => hasTurn || isFree(ctx, books.tx, lane));
      if (result.kind === "idle" || result.kind === "done") books.wakeAfter = ctx.now();
      return result;
    });

  let result = await step(false);
  while (result.kind === "needs_turn") {
    // Outside the lock, since it may mean waiting.
    const until = await takeTurn(ctx, { currency: result.currency, call: "charge" });
    if (until) return { kind: "busy", until };
    result = await step(true);
  }
  if (result.kind !== "charge") return result;

  const { payment } = result.recorded;
  const answer = await callGateway(ctx, result.recorded);
  if (answer.outcome === "unavailable") {
    await settle(ctx, payment, { outcome: "unsent", retryAfterMs: answer.retryAfterMs }, SYSTEM);
    return { kind: "gateway_away" };
  }
  await applyAnswer(ctx, payment, answer, SYSTEM);
  return { kind: "done" };
}
