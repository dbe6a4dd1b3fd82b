import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import { readCustomer } from "@/lib/billing/books/load";
import { removeMethod } from "@/lib/billing/methods/save";
import { transact } from "@/lib/billing/subscriptions/transact";
import { asOperator, type Context } from "@/lib/context";
import { disableUser } from "@/lib/identity/account/disable";
import { removeMember } from "@/lib/identity/members";
import { isLastAdmin } from "@/lib/identity/staff/members";
import type { Transaction } from "@/lib/platform/db/client";
import type { User } from "@/lib/platform/db/generated/client";
import { Refusal } from "@/lib/platform/errors";
import { eraseFromEvents } from "./events";
import { eraseFromStaff } from "./staff";

export interface Erasure {
  /** Organizations that go on without the user. */
  leaves: string[];
  /** Those of which the user was the only member. */
  closes: string[];
}

/** Money must not go on moving, or be left, where nobody can see it. */
async function whyStillOpen(ctx: Context, organizationId: string): Promise<string | null> {
  const { customer } = await readCustomer(ctx, organizationId);
  if (liveSubscription(customer)) return "a subscription. End it";
  if (await ctx.db.payment.count({ where: { organizationId, status: "pending" } })) {
    return "an open payment. Let it settle";
  }
  return availableCredit(customer) > 0 ? "credit. Refund it, or take back what was granted," : null;
}

/** What erasing would do. Refuses, with every cause, while an organization depends on the user. */
export async function planErasure(ctx: Context, user: User): Promise<Erasure> {
  const organizations = await ctx.db.organization.findMany({
    where: { memberships: { some: { userId: user.id } } },
    select: { id: true, memberships: { where: { userId: { not: user.id } } } },
    orderBy: { id: "asc" },
  });
  const plan: Erasure = { leaves: [], closes: [] };
  const causes: string[] = [];
  for (const { id, memberships: others } of organizations) {
    if (others.some(({ role }) => role === "owner")) plan.leaves.push(id);
    else if (others.length > 0) causes.push(`${id} has no other owner. Have them name one first.`);
    else {
      const why = await whyStillOpen(ctx, id);
      if (why) causes.push(`${id} has no other member, and has ${why} first.`);
      else plan.closes.push(id);
    }
  }
  if (await isLastAdmin(ctx.db, user.id))
    causes.push("They are the only admin of the console. Name another first.");
  if (causes.length === 0) return plan;
  throw new Refusal("last_owner", `Nothing was erased. ${causes.join(" ")}`);
}

async function closeOrganization(ctx: Context, organizationId: string): Promise<void> {
  const where = { organizationId };
  await ctx.db.invitation.deleteMany({ where });
  await ctx.db.sentMail.deleteMany({ where });
  const methods = await ctx.db.paymentMethod.findMany({ where: { ...where, removedAt: null } });
  for (const { id } of methods) {
    await transact(ctx, asOperator(organizationId), (books) => removeMethod(books, id));
  }
  await ctx.db.$executeRaw`
    UPDATE payment_methods SET phone = NULL, email = NULL, fingerprint = id
    WHERE organization_id = ${organizationId}`;
  await ctx.db.organization.update({
    where: { id: organizationId },
    data: { legalName: null, address: null, billingEmail: null, copyEmails: [], taxPin: null },
  });
}

async function eraseAddress(tx: Transaction, email: string): Promise<void> {
  await tx.invitation.deleteMany({ where: { email } });
  await tx.approach.deleteMany({ where: { email } });
  await tx.sentMail.deleteMany({ where: { recipient: email } });
  await tx.$executeRaw`
    UPDATE organizations
    SET billing_email = nullif(billing_email, ${email}), copy_emails = array_remove(copy_emails, ${email})
    WHERE billing_email = ${email} OR ${email} = ANY (copy_emails)`;
  // The gateway charges a saved card only under the address that it was authorized with.
  const data = { email: null };
  await tx.paymentMethod.updateMany({ where: { email, removedAt: { not: null } }, data });
  await tx.payment.updateMany({ where: { email, status: { not: "pending" } }, data });
  await tx.$executeRaw`
    SELECT FROM graphile_worker.complete_jobs(ARRAY(
      SELECT id FROM graphile_worker._private_jobs WHERE payload->>'to' = ${email}))`;
}

/** If it is cut short, the user is left disabled, and it can be run again. */
export async function eraseUser(ctx: Context, user: User): Promise<Erasure> {
  const plan = await planErasure(ctx, user);
  await disableUser(ctx, user.id);
  for (const id of plan.leaves) await removeMember(ctx, asOperator(id), user.id);
  for (const id of plan.closes) await closeOrganization(ctx, id);
  await ctx.db.$transaction(async (tx) => {
    const where = { userId: user.id };
    await tx.membership.deleteMany({ where: { ...where, organizationId: { in: plan.closes } } });
    await tx.apiToken.deleteMany({ where });
    await tx.externalIdentity.deleteMany({ where });
    await tx.approach.deleteMany({ where: { personId: user.id } });
    await tx.paymentAttempt.deleteMany({ where: { personId: user.id } });
    await tx.user.delete({ where: { id: user.id } });
    await eraseAddress(tx, user.email);
    await eraseFromEvents(tx, user);
    await eraseFromStaff(tx, user);
  });
  return plan;
}
