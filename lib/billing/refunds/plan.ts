import type { Books } from "@/lib/billing/books/books";
import { availableCredit, liveSubscription } from "@/lib/billing/books/customer";
import type { Payment, Refund } from "@/lib/platform/db/generated/client";
import type { Minor } from "@/lib/pricing/money";
import type { Period } from "@/lib/pricing/period";
import { shorten } from "@/lib/pricing/shorten";
import { paidTimeValue } from "@/lib/pricing/subscription";
import { creditFromTime } from "./own-credit";
import { holdsTimeOf, paidSince, unusedPart } from "./own-time";
import { planUndo, type Undo } from "./undo-change";

/** What a reversal takes back. `credit + time + used − creditReturned` is its amount. */
export interface TakeBack {
  credit: Minor;
  time: Minor;
  /** What was already used up. */
  used: Minor;
  /** The credit that an undone change had spent. */
  creditReturned: Minor;
  /** Each of the subscription's periods once `time` is taken, or null where nothing is left. */
  shortened?: (Period | null)[];
  undo?: Undo;
}

const NOTHING: TakeBack = { credit: 0, time: 0, used: 0, creditReturned: 0 };

/** A reversal takes back what that payment bought, and nothing that another bought. */
export async function planTakeBack(
  books: Books,
  payment: Payment,
  refund: Refund,
): Promise<TakeBack> {
  if (payment.effect !== "credit" && payment.effect !== "subscription") return NOTHING;
  if (refund.goodwill) return planGoodwill(books, refund);
  const undone = await planUndo(books, payment, refund);
  if (undone) return { ...NOTHING, ...undone };

  const amount = Number(refund.amount);
  const { becameCredit, worth } =
    payment.effect === "credit"
      ? { becameCredit: amount, worth: amount }
      : await creditFromTime(books, payment);
  const wanted = Math.min(amount, worth);
  const credit = Math.min(wanted, becameCredit, availableCredit(books.customer));
  const { time, shortened } = await planTime(
    books,
    payment,
    wanted - credit,
    becameCredit - credit,
  );
  return { ...NOTHING, credit, time, used: amount - credit - time, shortened };
}

/** Goodwill takes nothing, unless it ends the subscription: then it pays for the time that is lost. */
function planGoodwill({ customer, now }: Books, refund: Refund): TakeBack {
  const live = liveSubscription(customer);
  if (!live || !refund.endsSubscription) return NOTHING;
  const lost = paidTimeValue(live, now, "used", customer.currency);
  return { ...NOTHING, time: Math.min(Number(refund.amount), lost) };
}

/**
 * Takes up to `wanted` from the payment's own time. Where its money became credit that has been
 * spent, the time that this credit bought is its own too, the latest first.
 */
async function planTime(
  books: Books,
  payment: Payment,
  wanted: Minor,
  creditSpent: Minor,
): Promise<Pick<TakeBack, "time" | "shortened">> {
  const { customer, now } = books;
  const live = liveSubscription(customer);
  if (live?.status !== "active") return { time: 0 };
  const payments = await paidSince(books, payment, live.id);
  let shortened: (Period | null)[] = live.periods;
  let [time, creditToFollow] = [0, creditSpent];
  for (const [index, each] of [...payments.entries()].reverse()) {
    const own = each.id === payment.id;
    const share = own ? wanted : Math.min(creditToFollow, Number(each.creditApplied));
    const most = Math.min(wanted - time, share, unusedPart(books, each, now));
    if (most <= 0) continue;
    const since = payments.slice(index + 1);
    const mayCut = (period: Period): boolean => holdsTimeOf(each, since, period);
    const { periods, taken } = shorten(shortened, mayCut, most, now, customer.currency);
    shortened = periods;
    time += taken;
    creditToFollow -= taken;
  }
  return { time, shortened };
}
