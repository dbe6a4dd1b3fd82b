import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import type { Caller, Context } from "@/lib/context";
import { refuseUnstorable } from "@/lib/contract/validate";
import { authenticate, type Principal } from "@/lib/identity/authenticate";
import { can, PERMISSIONS } from "@/lib/identity/permissions";
import { Refusal } from "@/lib/platform/errors";
import { isBareDialect, type Route } from "./route";

export interface Admission {
  user?: Principal;
  caller?: Caller;
}

/** Decides whether a request may reach its route, and as whom. */
export async function admit(
  ctx: Context,
  route: Route,
  request: Request,
  url: URL,
): Promise<Admission> {
  const receivedAt = ctx.now();
  const { access } = route;
  refuseCrossSite(ctx, request);
  if (access === "public") return {};

  const named = access === "user" ? null : namedOrganization(request, url);
  const user = await authenticate(ctx, request.headers, named);
  if (!user) {
    throw new Refusal(
      "unauthorized",
      "Sign in, or send a valid token as “Authorization: Bearer <token>”.",
    );
  }
  await limitRate(ctx, user.id);
  if (access === "user") return { user };

  if (!named && !isBareDialect(route.path)) {
    throw new Refusal(
      "organization_required",
      "Name the organization in the X-Organization-Id header.",
    );
  }
  const organizationId = named ?? (await ownOrganization(ctx, user));
  const role = named ? user.role : "owner";
  if (!role) {
    throw new Refusal(
      "forbidden",
      "You are not a member of that organization. Check X-Organization-Id.",
    );
  }
  if (!can(role, access)) {
    const roles = PERMISSIONS[access].join(", ");
    throw new Refusal(
      "forbidden",
      `Your role is ${role}, and this needs one of: ${roles}. Ask an owner.`,
    );
  }
  const actor = { type: "user", id: user.id, email: user.email } as const;
  return { user: { ...user, role }, caller: { organizationId, actor, receivedAt } };
}

/** A link to a download cannot carry a header, so a GET may name it in `?org=`. */
function namedOrganization({ headers, method }: Request, url: URL): string | null {
  const org = headers.get("x-organization-id") || (method === "GET" && url.searchParams.get("org"));
  refuseUnstorable({ org });
  return org || null;
}

async function ownOrganization(ctx: Context, user: Principal): Promise<string> {
  const [owned, another] = await ctx.db.membership.findMany({
    where: { userId: user.id, role: "owner" },
    take: 2,
  });
  if (!owned)
    throw new Refusal("forbidden", "This needs an owner's token, and you own no organization.");
  if (!another) return owned.organizationId;
  throw new Refusal(
    "organization_ambiguous",
    "You own several organizations. Name one in the X-Organization-Id header.",
  );
}

/** Browsers label every cross-site write, so a request with neither label is not one. */
function refuseCrossSite({ settings }: Context, { method, headers }: Request): void {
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

// Counted per process: it only sheds load. The limits that guard people are counted in Postgres.
const limiters = new Map<number, RateLimiterMemory>();

async function limitRate({ settings }: Context, userId: string): Promise<void> {
  const points = settings.rateLimitPerMinute;
  if (points === 0) return;
  const limiter = limiters.get(points) ?? new RateLimiterMemory({ points, duration: 60 });
  limiters.set(points, limiter);
  try {
    await limiter.consume(userId);
  } catch (error) {
    if (!(error instanceof RateLimiterRes)) throw error;
    const retryAfterSeconds = Math.max(1, Math.ceil(error.msBeforeNext / 1000));
    const message = `Too many requests. Try again in ${retryAfterSeconds} seconds.`;
    throw new Refusal("rate_limited", message, { retryAfterSeconds });
  }
}
