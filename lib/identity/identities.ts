import { asOperator, type Context } from "@/lib/context";
import type { IdentityLink } from "@/lib/contract/identity";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { removeMember, setRole } from "./members";
import { changeTeam } from "./team";
import { findOrCreateUser } from "./users";

function issuerOf({ settings }: Context): string {
  if (settings.identityProvider) return settings.identityProvider.issuer;
  throw new Refusal(
    "invalid_request",
    "No identity provider is set up. Set JWT_JWKS_URL, JWT_ISSUER and JWT_AUDIENCE.",
  );
}

/** Makes a subject's tokens stand for a user, and gives that user a role. Gives the user's id. */
export async function linkIdentity(ctx: Context, link: IdentityLink): Promise<string> {
  const key = { issuer: issuerOf(ctx), subject: link.subject };
  return changeTeam(ctx, asOperator(link.org), async (team) => {
    const identities = team.tx.externalIdentity;
    const userId = await findOrCreateUser(ctx, team.tx, link.email);
    await identities.createMany({ data: { ...key, userId }, skipDuplicates: true });
    const { user } = await identities.findFirstOrThrow({ where: key, include: { user: true } });
    if (user.id !== userId) {
      throw invalidField("subject", `It is linked to ${user.email}. Unlink it first.`);
    }
    await setRole(team, userId, link.role);
    return userId;
  });
}

/** With an organization, takes away only the role there. Without, the subject's tokens stop working. */
export async function unlinkIdentity(
  ctx: Context,
  subject: string,
  organizationId?: string,
): Promise<void> {
  const where = { issuer: issuerOf(ctx), subject };
  const identity = await ctx.db.externalIdentity.findFirst({ where });
  if (!identity) throw new Refusal("not_found", "That subject is not linked. Check its spelling.");
  if (organizationId === undefined) await ctx.db.externalIdentity.deleteMany({ where });
  else await removeMember(ctx, asOperator(organizationId), identity.userId);
}
