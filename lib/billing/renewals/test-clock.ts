import { setTimeout as sleep } from "node:timers/promises";
import type { Books } from "@/lib/billing/books/books";
import { nextStepAt } from "@/lib/billing/books/save-subscription";
import { PROMPT_LIMIT_MS } from "@/lib/billing/payments/deadlines";
import { checkPayment } from "@/lib/billing/reconciliation/check-payment";
import { catchUp, transact } from "@/lib/billing/subscriptions/transact";
import type { Caller, Context } from "@/lib/context";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { addDays, addMs, later, msBetween } from "@/lib/pricing/calendar";
import { advance } from "./advance";

const LONGEST_MOVE_YEARS = 20;
/** How long a move waits for a throttled gateway. After that the worker takes over. */
const GATEWAY_PATIENCE_MS = 30_000;
const CARD_WAIT = { tries: 10, gapMs: 200 };

/** Freezes billing time at `target`, stopping on the way at each step that falls due. */
export async function moveTestClock(ctx: Context, caller: Caller, target: Date): Promise<void> {
  if (ctx.settings.mode === "live") {
    throw new Refusal("not_found", "There is no test clock in live mode.");
  }
  const { organizationId } = caller;
  await transact(ctx, caller, (books) => freeze(books, target));

  const patientUntil = addMs(ctx.now(), GATEWAY_PATIENCE_MS);
  let arrived = false;
  const moveToNextStep = (books: Books): void => {
    const stepAt = nextStepAt(books.customer);
    arrived = !stepAt || stepAt > target;
    if (stepAt && !arrived) setClock(books, stepAt);
  };
  while (!arrived) {
    await resolveOpenCharges(ctx, organizationId);
    const progress = await advance(ctx, organizationId, moveToNextStep);
    const { kind } = progress;
    if (kind === "gateway_away") break;
    if (kind === "busy") {
      if (progress.until > patientUntil) break;
      await sleep(msBetween(ctx.now(), progress.until));
    }
    // Waiting on a prompt ends by itself once the clock has left the prompt behind.
    if (kind === "waiting" && !(await leavePromptsBehind(ctx, caller, target))) break;
  }
  await transact(ctx, caller, (books) => {
    setClock(books, target);
    books.wakeAfter = ctx.now();
  });
}

function setClock(books: Books, instant: Date): void {
  books.customer.testClock = later(books.now, instant);
  catchUp(books);
}

async function freeze(books: Books, target: Date): Promise<void> {
  const { tx, customer, now } = books;
  if (target < now && (await tx.payment.findFirst({ where: { organizationId: customer.id } }))) {
    throw invalidField(
      "now",
      `After the first payment the clock only moves forward. Send ${now.toISOString()} or later.`,
    );
  }
  if (nextStepAt(customer) && target > addDays(now, LONGEST_MOVE_YEARS * 366)) {
    throw invalidField("now", `Move it ${LONGEST_MOVE_YEARS} years at most in one go.`);
  }
  customer.testClock = target < now ? target : now;
}

/** Takes in what the gateway already knows, so that it counts at the time the clock shows now. */
async function resolveOpenCharges(ctx: Context, organizationId: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    const open = await ctx.db.payment.findMany({
      where: { organizationId, status: "pending", flow: { in: ["prompt", "saved_card"] } },
    });
    const checks = await Promise.all(open.map((one) => checkPayment(ctx, one, { type: "system" })));
    const cardUnderWay = checks.some(
      ({ payment, outcome }) => payment.flow === "saved_card" && outcome === "not_found",
    );
    if (!cardUnderWay || tries === CARD_WAIT.tries) return;
    await sleep(CARD_WAIT.gapMs);
  }
}

/** Returns whether the clock could move: an unresolved card charge holds up every step. */
function leavePromptsBehind(ctx: Context, caller: Caller, target: Date): Promise<boolean> {
  return transact(ctx, caller, (books) => {
    const past = addMs(books.now, PROMPT_LIMIT_MS);
    if (past > target || books.customer.openCharges.some(({ flow }) => flow === "saved_card")) {
      return false;
    }
    setClock(books, past);
    return true;
  });
}
