import { paymentView } from "@/lib/billing/payments/view";
import type { Context } from "@/lib/context";
import { eventView } from "@/lib/events/view";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import type { User } from "@/lib/platform/db/generated/client";
import { eventsAbout } from "./events";
import { exportFromStaff } from "./staff";

const oldestFirst = { orderBy: { id: "asc" } } as const;

/** All that is held about a person, but for hashes and gateway tokens. */
export async function exportUser({ db, now }: Context, user: User): Promise<object> {
  const { id: userId, email } = user;
  const { passwordHash, ...account } = user;
  const own = { where: { userId } };
  const payments = await db.payment.findMany({
    where: { OR: [{ userId }, { email }] },
    ...oldestFirst,
  });
  const invoices = await db.invoice.findMany({
    where: {
      OR: [
        { paymentId: { in: payments.map(({ id }) => id) } },
        { content: { path: ["buyer", "email"], equals: email } },
      ],
    },
    ...oldestFirst,
  });
  const events = await db.event.findMany({ where: eventsAbout(user), ...oldestFirst });
  return {
    exportedAt: now(),
    account: { ...account, hasPassword: passwordHash !== null },
    memberships: await db.membership.findMany({
      ...own,
      select: { role: true, createdAt: true, organization: { select: { id: true, name: true } } },
    }),
    sessions: await db.session.findMany(own),
    tokens: await db.apiToken.findMany({ ...own, omit: { hash: true } }),
    linkedIdentities: await db.externalIdentity.findMany(own),
    addressesToConfirm: await db.emailConfirmation.findMany({ ...own, omit: { hash: true } }),
    invitations: await db.invitation.findMany({ where: { email }, omit: { hash: true } }),
    getsBillingMailOf: await db.organization.findMany({
      where: { OR: [{ billingEmail: email }, { copyEmails: { has: email } }] },
      select: { id: true, name: true },
    }),
    billingMails: await db.sentMail.findMany({ where: { recipient: email }, ...oldestFirst }),
    paymentMethods: await db.paymentMethod.findMany({
      where: { email },
      omit: { encryptedToken: true, fingerprint: true },
    }),
    payments: payments.map((payment) => ({
      organizationId: payment.organizationId,
      ...paymentView(payment),
    })),
    invoices: invoices.map((invoice) => ({
      number: formatInvoiceNumber(invoice),
      organizationId: invoice.organizationId,
      issuedAt: invoice.issuedAt,
      buyer: (invoice.content as { buyer: unknown }).buyer,
    })),
    events: events.map(eventView),
    ...(await exportFromStaff(db, user)),
  };
}
