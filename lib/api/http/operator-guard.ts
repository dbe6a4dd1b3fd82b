import type { Context } from "@/lib/context";
import type { Doer } from "@/lib/contract/operator/log";
import { OPERATOR_ACCESS, type OperatorAccess, reaches } from "@/lib/identity/staff/access";
import { authenticateStaff, type StaffMember } from "@/lib/identity/staff/authenticate";
import { authenticateKey } from "@/lib/identity/staff/keys";
import { Refusal } from "@/lib/platform/errors";
import { bearerToken, type RequestHeaders } from "@/lib/platform/headers";
import { limitRate } from "./rate";

/** A member of staff or a service key, already allowed in. */
export interface Operator {
  /** For a customer's event log, which learns no more than this. */
  actor: { type: "operator" };
  /** For the action log. */
  by: Doer;
}

const actor = { type: "operator" } as const;

const unknownSender = (): Refusal =>
  new Refusal(
    "unauthorized",
    "Sign in to the console, or send a valid service key as “Authorization: Bearer <key>”. A user's API token does not work here.",
  );

export async function admitOperator(
  ctx: Context,
  access: OperatorAccess,
  headers: RequestHeaders,
): Promise<{ operator: Operator; staff?: StaffMember }> {
  if (headers.has("authorization")) return { operator: await admitKey(ctx, access, headers) };

  const { user, staff } = await authenticateStaff(ctx, headers);
  if (!user) throw unknownSender();
  await limitRate(ctx, user.id);
  if (!staff) throw new Refusal("forbidden", "This is for the seller's staff. Ask an admin.");
  if (staff.owes && access !== "operator:self") {
    const step = staff.owes === "code" ? "Give a code from your" : "Set up an";
    throw new Refusal("second_factor_required", `${step} authenticator app at /console first.`);
  }
  if (!reaches(staff.role, access)) {
    const roles = OPERATOR_ACCESS[access].roles.join(" or ");
    throw new Refusal(
      "forbidden",
      `Your role is ${staff.role}, and this needs ${roles}. Ask an admin.`,
    );
  }
  return { operator: { actor, by: { type: "staff", id: user.id, name: user.email } }, staff };
}

async function admitKey(
  ctx: Context,
  access: OperatorAccess,
  headers: RequestHeaders,
): Promise<Operator> {
  const secret = bearerToken(headers);
  const key = secret && (await authenticateKey(ctx, secret));
  if (!key) throw unknownSender();
  // The seller's product asks about entitlements for all its customers, and must not be put off.
  if (access !== "operator:entitlements") await limitRate(ctx, key.id);
  if (reaches(key.scope, access)) return { actor, by: { type: "key", id: key.id, name: key.name } };
  const scopes = OPERATOR_ACCESS[access].scopes.join(" or ");
  throw new Refusal(
    "forbidden",
    scopes
      ? `This key's scope is ${key.scope}, and this needs ${scopes}. Create another at /console/keys.`
      : "No key can do this. Sign in to the console.",
  );
}
