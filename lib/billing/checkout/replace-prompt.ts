import type { Books } from "@/lib/billing/books/books";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { markReplaced } from "@/lib/billing/payments/settle/unpaid";

/**
 * Gives up an open prompt for a new try, after "Wrong number?" or "Send again". No gateway can
 * withdraw a prompt, so it is still watched, and its money still counts if it comes.
 */
export async function replacePrompt(books: Books, reference: string): Promise<void> {
  const { tx, customer, caller } = books;
  const payLinkId = caller.actor.type === "pay_link" ? caller.actor.id : undefined;
  const prompt = await tx.payment.findUnique({
    where: { reference, organizationId: customer.id, flow: "prompt", payLinkId },
  });
  if (!prompt) throw invalidField("replaces", "There is no M-Pesa prompt with that reference.");
  if (prompt.effect) {
    const message = "The earlier prompt has just been paid. Do not pay again.";
    throw new Refusal("payment_pending", message, { reference });
  }
  if (prompt.status === "pending") await markReplaced(books, prompt);
}
