import type { Context } from "@/lib/context";
import type { KeyScope, StaffRole } from "@/lib/contract/operator/staff";
import { createKey } from "@/lib/identity/staff/keys";
import { newId } from "@/lib/platform/ids";
import { sessionCookie } from "./accounts";
import { bearer, callApi, type Credential } from "./call-api";
import { uniqueEmail } from "./organizations";

/** The headers of a new service key. */
export async function serviceKey(ctx: Context, scope: KeyScope = "write"): Promise<Credential> {
  return bearer((await createKey(ctx, { name: "Test key", scope })).key);
}

/** A new member of staff, signed in, with no authenticator app. */
export async function addStaff(ctx: Context, role: StaffRole = "admin", email = uniqueEmail()) {
  const userId = newId("usr");
  const staff = { create: { role, createdAt: ctx.now() } };
  await ctx.db.user.create({ data: { id: userId, email, staff } });
  return { userId, email, browser: { cookie: await sessionCookie(ctx, userId) } };
}

/** The headers of a new member of staff. */
export const staffCookie = async (ctx: Context, role?: StaffRole): Promise<Credential> =>
  (await addStaff(ctx, role)).browser;

const writeKeys = new WeakMap<object, Promise<Credential>>();

/** Calls a route such as "GET /payments" under /v1/operator, with a write key unless told. */
export async function callOperator(
  { ctx }: { ctx: Context },
  request: string,
  body?: unknown,
  who?: Credential,
) {
  if (!who && !writeKeys.has(ctx.db)) writeKeys.set(ctx.db, serviceKey(ctx));
  const whole = request.replace(/ (\/v1\/operator)?/, " /v1/operator");
  return callApi(ctx, who ?? (await writeKeys.get(ctx.db)!), whole, body);
}
