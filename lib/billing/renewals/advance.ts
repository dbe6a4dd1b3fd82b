import type { Books } from "@/lib/billing/books/books";
import { liveSubscription } from "@/lib/billing/books/customer";
import { isFree, takeTurn } from "@/lib/billing/payments/call/pace";
import { pay } from "@/lib/billing/payments/pay";
import type { Attempt } from "@/lib/billing/payments/settle/settle";
import { catchUpFor } from "@/lib/billing/reconciliation/restore/catch-up";
import { transact } from "@/lib/billing/subscriptions/transact";
import { postpone } from "@/lib/billing/subscriptions/trouble";
import type { Actor, Caller, Context } from "@/lib/context";
import { takesPayments } from "./probe";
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

  const caller = { organizationId, actor: SYSTEM };
  let [hasTurn, probed] = [false, false];
  const step = (): Promise<StepResult | Attempt> =>
    pay(ctx, caller, async (books) => {
      prepare?.(books);
      const next = await takeStep(books, {
        hasTurn: async (lane) => hasTurn || isFree(ctx, books.tx, lane),
        probed,
      });
      const kind = "kind" in next && next.kind;
      if (kind === "idle" || kind === "done") books.wakeAfter = ctx.now();
      return next;
    });

  // Turns and probes are taken outside the lock, since they may mean waiting.
  for (;;) {
    const result = await step();
    if ("payment" in result) {
      const { status, failureCause } = result.payment;
      return {
        kind: status === "unsent" || failureCause === "service_down" ? "gateway_away" : "done",
      };
    }
    if (result.kind === "needs_turn") {
      const until = await takeTurn(ctx, result.lane);
      if (until) return { kind: "busy", until };
      hasTurn = true;
    } else if (result.kind === "needs_probe") {
      const works = await takesPayments(ctx, result);
      if (works instanceof Date) return { kind: "busy", until: works };
      if (!works) return waitForGateway(ctx, caller);
      probed = true;
    } else return result;
  }
}

function waitForGateway(ctx: Context, caller: Caller): Promise<Progress> {
  return transact(ctx, caller, (books) => {
    const subscription = liveSubscription(books.customer);
    if (subscription) postpone(books, subscription);
    return { kind: "gateway_away" };
  });
}
