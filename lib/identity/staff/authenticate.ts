import type { Context } from "@/lib/context";
import type { StaffRole } from "@/lib/contract/operator/staff";
import { authenticate, type Principal } from "@/lib/identity/authenticate";
import type { RequestHeaders } from "@/lib/platform/headers";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";

const CODE_LASTS_HOURS = 12;

export interface StaffMember {
  user: Principal;
  role: StaffRole;
  /** What must be done before the console opens: set up an authenticator app, or give its code. */
  owes: "enrolment" | "code" | null;
}

/** Who is signed in, and their place on the staff. A user's token never counts. */
export async function authenticateStaff(
  ctx: Context,
  headers: RequestHeaders,
): Promise<{ user: Principal | null; staff: StaffMember | null }> {
  const user = await authenticate(ctx, headers, null);
  if (!user?.sessionId || !user.emailVerified) return { user, staff: null };
  const since = addMs(ctx.now(), -CODE_LASTS_HOURS * 60 * MINUTE_MS);
  const [found] = await ctx.db.$queryRaw<{ role: StaffRole; enrolled: boolean; passed: boolean }[]>`
    SELECT role::text, enrolled_at IS NOT NULL AS enrolled,
      coalesce(second_factor_at > ${since} AND second_factor_at >= enrolled_at, false) AS passed
    FROM staff JOIN sessions USING (user_id) WHERE sessions.id = ${user.sessionId}`;
  if (!found) return { user, staff: null };
  const unenrolled = ctx.settings.mode === "live" ? "enrolment" : null;
  const owes = found.passed ? null : found.enrolled ? "code" : unenrolled;
  return { user, staff: { user, role: found.role, owes } };
}
