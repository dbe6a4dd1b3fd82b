import { transact } from "@/lib/billing/subscriptions/transact";
import type { Context } from "@/lib/context";
import { createOrganization } from "@/lib/identity/organizations";
import { findOrCreateUser } from "@/lib/identity/users";
import { Refusal } from "@/lib/platform/errors";
import type { Settings } from "@/lib/platform/settings";
import { addDays } from "@/lib/pricing/calendar";
import { createContext } from "@/lib/runtime";
import { type SandboxControl, sandboxControl } from "@/sandbox/control";
import { describePlans } from "./catalog";
import { type Act, CUSTOMERS, type DemoCustomer } from "./customers";
import { Player, type Stage } from "./player";

type Cue = { at: Date; player: Player; act: Act };

/** The day before a customer's first act. */
const daysSinceSignUp = ({ story }: DemoCustomer): number => (story[0]?.[0] ?? 0) + 1;

function signUp(ctx: Context, customers: DemoCustomer[]): Promise<void> {
  const today = ctx.now();
  return ctx.db.$transaction(async (tx) => {
    for (const customer of customers) {
      const owner = { id: await findOrCreateUser(ctx, tx, customer.email), proved: true };
      const { id } = await createOrganization(tx, owner, customer);
      const createdAt = addDays(today, -daysSinceSignUp(customer));
      await tx.user.update({ where: { id: owner.id }, data: { emailVerifiedAt: createdAt } });
      await tx.organization.update({ where: { id }, data: { createdAt, testClock: createdAt } });
    }
  });
}

/** Those whose history is not finished. The database holds all that is needed to go on. */
async function findPlayers(ctx: Context, sandbox: SandboxControl): Promise<[Stage, Player[]]> {
  const stage = { ctx, sandbox, today: ctx.now() };
  const unfinished = await ctx.db.membership.findMany({
    where: {
      user: { email: { in: CUSTOMERS.map(({ email }) => email) }, passwordHash: null },
      organization: { testClock: { lte: ctx.now() } },
    },
    include: { user: true, organization: true },
  });
  const players = unfinished.flatMap(({ user: { id, email }, organization }) => {
    const customer = CUSTOMERS.find((each) => each.email === email);
    if (!organization.testClock || customer?.name !== organization.name) return [];
    stage.today = addDays(organization.createdAt, daysSinceSignUp(customer));
    const owner = { organizationId: organization.id, actor: { type: "user", id, email } } as const;
    return new Player(stage, customer, owner, organization.testClock);
  });
  return [stage, players];
}

/** Everyone moves through time together, so that invoice numbers follow their dates. */
async function play({ ctx, today }: Stage, players: Player[], stop: AbortSignal): Promise<void> {
  const byId = new Map(players.map((player) => [player.owner.organizationId, player]));
  const cues = players
    .flatMap((player): Cue[] =>
      player.customer.story.map(([daysAgo, act]) => ({
        at: addDays(today, -daysAgo),
        player,
        act,
      })),
    )
    .filter(({ at, player }) => at > player.clock)
    .sort((a, b) => a.at.getTime() - b.at.getTime());

  for (;;) {
    stop.throwIfAborted();
    const [cue] = cues;
    const due = await ctx.db.subscription.findFirst({
      where: { organizationId: { in: [...byId.keys()] }, nextStepAt: { lte: cue?.at ?? today } },
      orderBy: { nextStepAt: "asc" },
    });
    if (due?.nextStepAt) {
      await byId.get(due.organizationId)?.takeStep(due.nextStepAt);
      continue;
    }
    if (!cue) return;
    cues.shift();
    await cue.player.act(cue.at, cue.act).catch((error: unknown) => {
      // Staff may have changed the catalog or the customer meanwhile.
      if (!(error instanceof Refusal)) throw error;
      ctx.log.warn({ err: error }, `${cue.player.customer.name} skipped a part of its history`);
    });
  }
}

/**
 * Gives a database with no payments some customers, and makes their last year through the billing
 * code and the sandbox. Stopped part of the way, it goes on at the next call.
 */
export async function makeDemoHistory(
  settings: Settings,
  count: number,
  stop: AbortSignal,
): Promise<void> {
  if (!settings.sandboxUrl) return;
  // A year of made-up sales must not reach a real DigiTax account.
  if (settings.digitax && !settings.digitax.baseUrl.startsWith(settings.sandboxUrl)) return;
  const sandbox = sandboxControl(settings.sandboxUrl);
  const ctx = createContext({ ...settings, rateLimitPerMinute: 0, gatewayCallsPerMinute: 0 });
  try {
    const customers = CUSTOMERS.slice(0, count);
    const signedUp = await ctx.db.user.count({ where: { email: customers[0]?.email } });
    if (!signedUp && !(await ctx.db.payment.findFirst())) {
      await describePlans(ctx);
      await signUp(ctx, customers);
    }
    const [stage, players] = await findPlayers({ ...ctx, actsInThePast: true }, sandbox);
    for (const { customer } of players) {
      await sandbox.addFault({ kind: "webhook_drop", email: customer.email });
    }
    await play(stage, players, stop);
    for (const { customer, owner } of players) {
      await sandbox.clearFaults({ email: customer.email });
      await transact(ctx, owner, (books) => {
        books.customer.testClock = null;
        books.wakeAfter = ctx.now();
      });
    }
  } catch (err) {
    if (!stop.aborted) ctx.log.error({ err }, "The demo's history will go on at the next start");
  } finally {
    await ctx.close();
  }
}
