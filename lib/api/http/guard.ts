import type { Caller, Context } from "@/lib/context";
import { refuseUnstorable } from "@/lib/contract/validate";
import { authenticate, type Principal } from "@/lib/identity/authenticate";
import { listOrganizations } from "@/lib/identity/organizations";
import { can, type Permission, PERMISSIONS, scopeCovers } from "@/lib/identity/permissions";
import { isOperatorAccess } from "@/lib/identity/staff/access";
import type { StaffMember } from "@/lib/identity/staff/authenticate";
import type { Role } from "@/lib/platform/db/generated/enums";
import { Refusal } from "@/lib/platform/errors";
import { admitOperator, type Operator } from "./operator-guard";
import { limitRate } from "./rate";
import { isBareDialect, type Route } from "./route";
import type { ApiRequest } from "./request";

export interface Admission {
  user?: Principal;
  caller?: Caller;
  operator?: Operator;
  staff?: StaffMember;
}

/** Decides whether a request may reach its route, and as whom. */
export async function admit(ctx: Context, route: Route, request: ApiRequest): Promise<Admission> {
  const receivedAt = ctx.now();
  const { access } = route;
  refuseCrossSite(ctx, request);
  if (access === "public") return {};
  if (isOperatorAccess(access)) return admitOperator(ctx, access, request.headers);

  const named = access === "user" ? null : namedOrganization(request);
  const user = await authenticate(ctx, request.headers, named);
  if (!user) {
    throw new Refusal(
      "unauthorized",
      "Sign in, or send a valid token as “Authorization: Bearer <token>”.",
    );
  }
  await limitRate(ctx, user.id);
  if (access === "user") {
    requireFitCredential(route, user);
    return { user };
  }

  const known = named ?? user.onlyOrganizationId;
  if (!known && !isBareDialect(route.path)) {
    throw new Refusal(
      "organization_required",
      "Name the organization in the X-Organization-Id header.",
    );
  }
  const organizationId = known ?? (await ownOrganization(ctx, user));
  const role = known ? user.role : "owner";
  if (!role) throw notAMember(user, organizationId);
  requirePermission({ ...user, role }, access);
  const actor = { type: "user", id: user.id, email: user.email } as const;
  return { user: { ...user, role }, caller: { organizationId, actor, receivedAt } };
}

/** A token that is limited in any way cannot act on the account itself. */
function requireFitCredential({ takes }: Route, user: Principal): void {
  if (user.sessionId || takes === "any token") return;
  if (takes === "cookie") {
    throw new Refusal("forbidden", "A token cannot do this. Sign in, and use the page.");
  }
  if (user.scope === "all" && !user.onlyOrganizationId) return;
  throw new Refusal(
    "forbidden",
    "This needs a token with the scope “all” for all of your organizations. Create one at /tokens.",
  );
}

/** The same words whether or not a membership is waiting for proof of the mailbox. */
function notAMember(user: Principal, organizationId: string): Refusal {
  if (user.onlyOrganizationId && user.onlyOrganizationId !== organizationId) {
    return new Refusal(
      "forbidden",
      "This token is for another organization. Check X-Organization-Id.",
    );
  }
  const cure = user.emailVerified ? "create a new token" : "confirm your address at /account";
  const hint = user.proved ? "" : ` If you were given it lately, ${cure}.`;
  return new Refusal(
    "forbidden",
    `You are not a member of that organization. Check X-Organization-Id.${hint}`,
  );
}

function requirePermission({ role, scope }: Principal & { role: Role }, needed: Permission): void {
  if (!can(role, needed)) {
    const roles = PERMISSIONS[needed].join(", ");
    throw new Refusal(
      "forbidden",
      `Your role is ${role}, and this needs one of: ${roles}. Ask an owner.`,
    );
  }
  if (scopeCovers(scope, needed)) return;
  throw new Refusal(
    "forbidden",
    `This token's scope is “${scope}”, which does not cover this. Create another at /tokens.`,
  );
}

/** A link to a download cannot carry a header, so a GET may name it in `?org=`. */
function namedOrganization({ headers, method, url }: ApiRequest): string | null {
  const org = headers.get("x-organization-id") || (method === "GET" && url.searchParams.get("org"));
  refuseUnstorable({ org });
  return org || null;
}

async function ownOrganization(ctx: Context, user: Principal): Promise<string> {
  const organizations = await listOrganizations(ctx.db, user);
  const [owned, another] = organizations.filter(({ role }) => role === "owner");
  if (!owned)
    throw new Refusal("forbidden", "This needs an owner's token, and you own no organization.");
  if (!another) return owned.id;
  throw new Refusal(
    "organization_ambiguous",
    "You own several organizations. Name one in the X-Organization-Id header.",
  );
}

/** Browsers label every cross-site write, so a request with neither label is not one. */
function refuseCrossSite({ settings }: Context, { method, headers }: ApiRequest): void {
  if (method === "GET" || method === "HEAD" || headers.has("authorization")) return;
  const site = headers.get("sec-fetch-site");
  const origin = headers.get("origin");
  const ownOrigin =
    !origin || origin === settings.appUrl || origin.split("://")[1] === headers.get("host");
  if (ownOrigin && (!site || site === "same-origin" || site === "none")) return;
  throw new Refusal(
    "cross_site_request",
    "This came from another site. Use the billing page, or a token.",
  );
}
