import type { Context } from "@/lib/context";
import { emailField, organizationRequest } from "@/lib/contract/identity";
import { validate } from "@/lib/contract/validate";
import type { Currency } from "@/lib/pricing/money";
import { createOrganization } from "./organizations";
import { hashPassword } from "./passwords";
import { issueToken } from "./tokens";
import { findOrCreateUser } from "./users";

export interface NewOrganization {
  name: string;
  ownerEmail: string;
  currency?: Currency;
  /** For an owner who is new. Without one, they set it through a password reset. */
  password?: string;
}

const request = organizationRequest.extend({ owner: emailField });

/** For the operator: an organization, its owner, and an API token of that owner. */
export async function createOrganizationWithOwner(
  ctx: Context,
  { name, ownerEmail, currency, password }: NewOrganization,
): Promise<{ organizationId: string; userId: string; token: string }> {
  const { owner, ...organization } = validate(request, { name, currency, owner: ownerEmail });
  const passwordHash = password === undefined ? undefined : await hashPassword(password);
  return ctx.db.$transaction(async (tx) => {
    const userId = await findOrCreateUser(ctx, tx, owner, passwordHash);
    const vouchedFor = { id: userId, proved: true };
    const { id } = await createOrganization(tx, vouchedFor, organization);
    const { token } = await issueToken({ ...ctx, db: tx }, vouchedFor, {
      name: "Issued by the operator",
    });
    return { organizationId: id, userId, token };
  });
}
