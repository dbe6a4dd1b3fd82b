import type { Context } from "@/lib/context";
import type { ActionView, Doer } from "@/lib/contract/operator/log";
import type { Prisma } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { hideAddresses } from "./addresses";

interface NewAction {
  by: Doer;
  /** The route or the command. */
  action: string;
  summary: string;
  input: Record<string, unknown>;
  reason?: string;
}

const SECRET_FIELD = /password|secret|token|oneTimeCode/i;

function withoutSecrets(input: NewAction["input"]): NewAction["input"] {
  const shown = (name: string, value: unknown): unknown => {
    if (SECRET_FIELD.test(name)) return "(hidden)";
    if (name !== "url" || typeof value !== "string" || !URL.canParse(value)) return value;
    const { origin, pathname } = new URL(value);
    return origin + pathname;
  };
  return Object.fromEntries(Object.entries(input).map(([name, v]) => [name, shown(name, v)]));
}

/** The customer whom the input names, by its id or by a payment's reference. */
async function organizationOf({ db }: Context, input: object): Promise<string | null> {
  const named = Object.values(input).filter((value) => typeof value === "string");
  const [found] = await db.$queryRaw<{ id: string }[]>`
    SELECT id FROM organizations WHERE id = ANY (${named}::text[])
    UNION ALL SELECT organization_id FROM payments WHERE reference = ANY (${named}::text[])
    LIMIT 1`;
  return found?.id ?? null;
}

/** An id tells a reader nothing once its person, key or invitation is gone. */
async function nameOf({ db }: Context, { id }: NewAction["input"]): Promise<{ name?: string }> {
  if (typeof id !== "string") return {};
  const [found] = await db.$queryRaw<{ name: string }[]>`
    SELECT email AS name FROM users WHERE id = ${id}
    UNION ALL SELECT name FROM service_keys WHERE id = ${id}
    UNION ALL SELECT email FROM staff_invitations WHERE id = ${id}`;
  return found ?? {};
}

/** The entry is committed before the work starts, so nothing can be done that the log lacks. */
export async function logAction<T>(
  ctx: Context,
  { by, action, summary, input, reason }: NewAction,
  work: () => Promise<T>,
  outcomeOfReturn: () => ActionView["outcome"] = () => "done",
): Promise<T> {
  const actionId = newId("act");
  const shown = { ...(await nameOf(ctx, input)), ...withoutSecrets(input) };
  const typed = { byName: by.name, input: shown as Prisma.JsonObject, reason };
  await ctx.db.action.create({
    data: {
      id: actionId,
      createdAt: ctx.now(),
      byType: by.type,
      byId: by.id,
      action,
      summary,
      organizationId: await organizationOf(ctx, input),
      ...(await hideAddresses(ctx.db, typed)),
    },
  });
  // Work that is done must not be reported as failed, or it would be done again.
  const conclude = (outcome: string, code?: string): Promise<unknown> =>
    ctx.db.actionOutcome
      .create({ data: { actionId, outcome, code } })
      .catch((err: unknown) => ctx.log.error({ err, actionId }, "an action's outcome was lost"));
  try {
    const result = await work();
    await conclude(outcomeOfReturn());
    return result;
  } catch (error) {
    await (error instanceof Refusal ? conclude("refused", error.code) : conclude("failed"));
    throw error;
  }
}
