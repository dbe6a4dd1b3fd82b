import { isDeepStrictEqual } from "node:util";
import { writeEvents } from "@/lib/events/write";
import { writeInvoices } from "@/lib/invoices/write";
import type { Prisma } from "@/lib/platform/db/generated/client";
import { insertRows, updateRow, writeTogether } from "@/lib/platform/db/writes";
import { Refusal } from "@/lib/platform/errors";
import { addJobs, AFTER_RENEWALS, type Job, signingJob } from "@/lib/platform/queue/jobs";
import type { Books } from "./books";
import type { Customer } from "./customer";
import { insertPostings } from "./ledger";
import { saveRevenue } from "./save-revenue";
import { subscriptionWrites } from "./save-subscription";

export async function saveBooks(books: Books, before: Customer): Promise<void> {
  const { tx, customer, now } = books;
  const row = organizationRow(customer);
  await writeTogether(tx, [
    ...(await subscriptionWrites(books, before)),
    isDeepStrictEqual(row, organizationRow(before))
      ? null
      : updateRow("organizations", customer.id, row),
    insertRows("payments", books.newPayments),
    insertPostings(customer, books.postings, now),
    addJobs([...signingJobs(books), ...books.jobs]),
  ]);
  await saveRevenue(books, before);
  await writeEvents(tx, customer.id, books.events, now);
  await commitClaim(books);
  // Last, because numbering an invoice holds a lock that all organizations share until the commit.
  await writeInvoices(tx, books.invoices, {
    organizationId: customer.id,
    actor: books.caller.actor,
    issuedAt: now,
    now: books.ctx.now(),
  });
}

function organizationRow(customer: Customer): Partial<Prisma.OrganizationCreateManyInput> {
  return {
    creditBalance: customer.creditBalance,
    creditReserved: customer.creditReserved,
    carriedAmount: customer.carriedAmount,
    subscriptionId: customer.subscription?.id ?? null,
    chosenMethodId: customer.chosenMethodId,
    lastUsedMethodId: customer.lastUsedMethodId,
    promptsEnabled: customer.promptsEnabled,
    paysByTransfer: customer.paysByTransfer,
    heldAt: customer.heldAt,
    usedCoupons: usedCoupons(customer),
    testClock: customer.testClock,
  };
}

/** A coupon counts as redeemed from the commit that first puts it on a period. */
function usedCoupons({ usedCoupons: earlier, subscription }: Customer): string[] {
  const held = subscription?.periods.flatMap(({ discount }) => discount?.code ?? []) ?? [];
  return [...new Set([...earlier, ...held])];
}

/** Ties an idempotency key to its effect, so that a retry after a crash cannot repeat it. */
async function commitClaim({ tx, caller, startedReference }: Books): Promise<void> {
  if (!caller.claim) return;
  const { count } = await tx.idempotencyKey.updateMany({
    where: caller.claim,
    data: { committed: true, reference: startedReference ?? undefined },
  });
  if (count === 0) {
    throw new Refusal("request_in_progress", "A retry with this Idempotency-Key took over.");
  }
}

function signingJobs({ invoices, caller }: Books): Job[] {
  const priority = caller.actor.type === "system" ? AFTER_RENEWALS : undefined;
  return invoices.filter(({ toSign }) => toSign).map(({ id }) => signingJob(id, priority));
}
