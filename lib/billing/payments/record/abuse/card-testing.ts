import type { Books } from "@/lib/billing/books/books";
import { lockPerson } from "@/lib/identity/person";
import type { Payment } from "@/lib/platform/db/generated/client";
import { raiseFlag } from "@/lib/platform/flags";
import { declinedCheckouts, talliesOf } from "./allowances";
import { attemptsLike } from "./attempts";

/** Gateways close the accounts of sellers whose checkouts are used to try out stolen cards. */
export async function flagIfCardTesting(books: Books, failed: Payment): Promise<void> {
  const { ctx, tx } = books;
  const { reference, organizationId, flow, failureCode } = failed;
  if (flow !== "checkout" || failureCode !== "declined") return;
  const attempt = await tx.paymentAttempt.findUnique({ where: { reference } });
  if (!attempt) return;
  await lockPerson(tx, attempt.personId);

  const tester = talliesOf(attempt, await attemptsLike(books, attempt)).find(
    (tally) => declinedCheckouts(tally).length >= tally.allowance.declinedCheckouts,
  );
  if (!tester) return;
  const { party, id, allowance } = tester;
  const who = { person: `user ${id}`, link: `pay link ${id}`, network: "one network" }[party];
  await raiseFlag(tx, {
    kind: "card_testing",
    subject: `${id}:${ctx.now().toISOString().slice(0, 10)}`,
    message: `${allowance.declinedCheckouts} checkouts from ${who} were declined, so it may be testing stolen cards. Its new checkouts are refused for now.`,
    organizationId,
    reference,
  });
}
