import type { Books } from "@/lib/billing/books/books";
import { reviveDates } from "@/lib/billing/books/load";
import type { Prisma } from "@/lib/platform/db/generated/client";
import type { Periods, Subscription } from "@/lib/pricing/subscription";

/** What a change took the place of. It is stored, so later releases must still read it. */
export type Replaced = Pick<
  Subscription,
  "periods" | "anchorDay" | "scheduled" | "broughtForwardTo"
>;

export interface PastChange {
  before: Replaced;
  after: Periods;
}

/** Keeps what a paid change replaced, so that reversing its payment can put that back. */
export async function rememberChange(
  { tx, customer }: Books,
  paymentId: string,
  { periods, anchorDay, scheduled, broughtForwardTo }: Subscription,
): Promise<void> {
  const change = {
    before: { periods, anchorDay, scheduled, broughtForwardTo },
    after: customer.subscription?.periods,
  };
  const content = JSON.parse(JSON.stringify(change)) as Prisma.InputJsonObject;
  await tx.pastChange.createMany({ data: { paymentId, content } });
}

export async function readChange({ tx }: Books, paymentId: string): Promise<PastChange | null> {
  const row = await tx.pastChange.findUnique({ where: { paymentId } });
  if (!row) return null;
  const change = row.content as unknown as PastChange & Record<string, unknown>;
  reviveDates(change);
  return change;
}
