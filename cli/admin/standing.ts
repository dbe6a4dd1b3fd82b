import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import { readCustomer } from "@/lib/billing/books/load";
import type { Context } from "@/lib/context";
import { formatDate } from "@/lib/pricing/calendar";
import { describeTerms } from "@/lib/pricing/catalog";
import { formatMoney } from "@/lib/pricing/money";
import { paidThrough } from "@/lib/pricing/subscription";

/** What an organization has now, in a sentence, for the end of a command that changed it. */
export async function describeStanding(ctx: Context, organizationId: string): Promise<string> {
  const { customer } = await readCustomer(ctx, organizationId);
  const { name, currency, heldAt } = customer;
  const live = liveSubscription(customer);
  const plan = live
    ? `${describeTerms(live.periods[0])} (${live.status.replace("_", " ")}) ` +
      `through ${formatDate(paidThrough(live), currency)}`
    : "no subscription";
  const credit = formatMoney(availableCredit(customer), currency);
  const hold = heldAt ? " It is suspended, without access, until you unsuspend it." : "";
  return `${JSON.stringify(name)} has ${plan}, and ${credit} of credit.${hold}`;
}
