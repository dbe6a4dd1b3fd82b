import { isDeepStrictEqual } from "node:util";
import type { Prisma } from "@/lib/platform/db/generated/client";
import { addJobs } from "@/lib/platform/queue/jobs";
import { type Write, insertRows, updateRow, writeTogether } from "@/lib/platform/db/writes";
import { Refusal } from "@/lib/platform/errors";
import { writeEvents } from "@/lib/events/write";
import { insertPostings } from "./ledger";
import type { Account } from "./customer";
import type { Books } from "./books";
import { subscriptionWrites } from "./save-subscription";

export async function saveBooks(books: Books, before: Account): Promise<void> {
  const { tx, account, now } = books;
  const row = organizationRow(account);
  await writeTogether(tx, [
    ...(await subscriptionWrites(books, before)),
    isDeepStrictEqual(row, organizationRow(before))
      ? null
      : updateRow("organizations", account.id, row),
    insertRows("payments", books.newPayments),
    insertPostings(account, books.postings, now),
    addJobs(books.jobs),
  ]);
  await writeEvents(tx, account.id, books.events, now);
  await commitClaim(books);
  // Last, because numbering an invoice holds a lock that all organizations share until the commit.
  await writeTogether(tx, [insertInvoices(books)]);
}

function organizationRow(account: Account): Partial<Prisma.OrganizationCreateManyInput> {
  return {
    creditBalance: account.creditBalance,
    creditReserved: account.creditReserved,
    carriedAmount: account.carriedAmount,
    subscriptionId: account.subscription?.id ?? null,
    chosenMethodId: account.chosenMethodId,
    lastUsedMethodId: account.lastUsedMethodId,
    promptsEnabled: account.promptsEnabled,
    heldAt: account.heldAt,
    testClock: account.testClock,
  };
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

function insertInvoices({ account, invoices, now }: Books): Write {
  // A fixed order of kinds, so that two commits never wait for each other's counter.
  const ordered = invoices.toSorted((a, b) => a.kind.localeCompare(b.kind));
  return insertRows(
    "invoices",
    ordered.map((invoice) => ({
      ...invoice,
      content: invoice.content as unknown as Prisma.InputJsonObject,
      organizationId: account.id,
      issuedAt: now,
    })),
  );
}
