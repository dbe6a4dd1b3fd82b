import { createHmac, randomUUID } from "node:crypto";
import type { Books } from "@/lib/billing/books/books";
import type { Gateway } from "@/lib/gateways/gateway";
import { Prisma } from "@/lib/platform/db/generated/client";
import { mayBeBehind } from "@/lib/platform/db/lineage";
import { paidThrough } from "@/lib/pricing/subscription";

const CANDIDATES = 16;

export const randomReference = (): string => `NI-${randomUUID()}`;

/** The nth of a series. Without the key it cannot be told from a random one, or guessed. */
export function derivedReference(key: string, series: string, n: number): string {
  const hex = createHmac("sha256", key).update(`reference:${series}:${n}`).digest("hex");
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "NI-$1-$2-4$3-8$4-$5");
}

async function firstFree({ ctx, tx }: Books, series: string, from: number): Promise<string> {
  // The first is nearly always free.
  for (let n = from, length = 1; ; n += length, length = CANDIDATES) {
    const candidates = Array.from({ length }, (_, index) =>
      derivedReference(ctx.settings.encryptionKey, series, n + index),
    );
    const taken = await tx.$queryRaw<{ reference: string }[]>`
      SELECT reference FROM payments WHERE reference IN (${Prisma.join(candidates)})`;
    const free = candidates.find((each) => !taken.some(({ reference }) => reference === each));
    if (free) return free;
  }
}

/**
 * A restored database arrives at the same references again. The tries at a renewal are a series,
 * so the gateway refuses one that it has had. So are an organization's payments at a gateway with
 * no list, which can then be found by asking for the next.
 */
export async function referenceFor(
  books: Books,
  gateway: Gateway,
  automatic: boolean,
): Promise<string> {
  const { tx, customer } = books;
  if (automatic && customer.subscription) {
    return firstFree(books, `${customer.id}:${paidThrough(customer.subscription).getTime()}`, 0);
  }
  // Until the books have caught up, the next may belong to a lost payment, and would hide it.
  if (gateway.listPaid || (await mayBeBehind(tx, gateway.id))) return randomReference();
  const where = { organizationId: customer.id, gateway: gateway.id };
  return firstFree(books, customer.id, await tx.payment.count({ where }));
}
