import type { Actor, Context } from "@/lib/context";
import type { AccessEvent } from "@/lib/contract/access-events";
import { writeEvents } from "@/lib/events/write";
import type { Transaction } from "@/lib/platform/db/client";
import { newId } from "@/lib/platform/ids";
import { enqueue, type Job } from "@/lib/platform/queue/jobs";
import type { OwnerAlert } from "@/lib/platform/queue/notices";
import { isWithinLimit } from "./limits";
import { sealedLink } from "./mailed-link";

const PAGES: Record<OwnerAlert["about"], string> = {
  owner_added: "/team",
  owner_removed: "/team",
  token_created: "/team",
  billing_email_changed: "/billing/details",
};

/** Records a change in who can reach an organization. With an alert, its owners are mailed too. */
export async function announce(
  ctx: Context,
  tx: Transaction,
  { organizationId, actor }: { organizationId: string; actor: Actor },
  event: AccessEvent,
  alert?: OwnerAlert | false,
): Promise<void> {
  const { name, testClock } = await tx.organization.findUniqueOrThrow({
    where: { id: organizationId },
    select: { name: true, testClock: true },
  });
  const written = { id: newId("evt"), actor, ...event };
  await writeEvents(tx, organizationId, [written], testClock ?? ctx.now());
  if (!alert) return;

  // Never the billing address, which may be the very thing that was changed.
  const former = alert.about === "owner_removed" ? [{ email: alert.email }] : [];
  const owners = await tx.user.findMany({
    where: { OR: [{ memberships: { some: { organizationId, role: "owner" } } }, ...former] },
  });
  const by = actor.type === "user" ? actor.email : null;
  const mails: Job[] = [];
  for (const { email: to, emailVerifiedAt, passwordHash } of owners) {
    // A stranger may have signed up with this address: it gets few mails, without their words.
    const isDoubtful = !emailVerifiedAt && passwordHash !== null;
    const counter = { ...ctx, db: tx };
    if (isDoubtful && !(await isWithinLimit(counter, "noticesToStranger", `${to} ${alert.about}`)))
      continue;
    const encryptedLink = sealedLink(ctx, `${PAGES[alert.about]}?org=${organizationId}`);
    const payload = { to, encryptedLink, organization: isDoubtful ? null : name, by, alert };
    mails.push({ task: "send_mail", payload: { kind: "owner_alert", ...payload } });
  }
  await enqueue(tx, mails);
}
