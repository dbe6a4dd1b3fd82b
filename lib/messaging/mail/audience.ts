import type { PayTo } from "@/lib/contract/transfers";
import type { UpcomingRenewal } from "@/lib/platform/queue/notices";
import { formatDate, formatMoment } from "@/lib/pricing/calendar";
import { type Currency, formatMoney, type Minor } from "@/lib/pricing/money";

/** What billing adds to a notice, as the books stand when it goes. */
export interface Outlook {
  /** The next renewal, if there is to be one. */
  next: UpcomingRenewal | null;
  /** That renewal has already fallen due. */
  overdue: boolean;
  held: boolean;
  onTrial: boolean;
  /** Pays it without signing in. Only a mail that asks for the money gets one. */
  payUrl: string | null;
  /** Missing where no transfers are taken. `usual` says that this is how the organization pays. */
  transfers?: PayTo & { usual: boolean; order: { description: string; amountDue: Minor } | null };
}

export const NO_OUTLOOK: Outlook = {
  next: null,
  overdue: false,
  held: false,
  onTrial: false,
  payUrl: null,
};

/** The organization that a notice is about, with its way of writing sums, dates and links. */
export interface Audience extends Outlook {
  name: string;
  currency: Currency;
  hasCredit: boolean;
  money(amount: Minor): string;
  /** "1 May 2027". */
  day(instant: string | Date): string;
  /** "1 May 2027 at 09:00 Nairobi time". */
  moment(instant: string): string;
  billingUrl: string;
  renewalUrl: string;
  paymentUrl(reference: string): string;
}

export function audienceOf(
  appUrl: string,
  organization: { id: string; name: string; currency: Currency; hasCredit: boolean },
  outlook: Outlook,
): Audience {
  const { id, name, currency, hasCredit } = organization;
  const day = (instant: string | Date): string => formatDate(new Date(instant), currency);
  return {
    ...outlook,
    name,
    currency,
    hasCredit,
    money: (amount) => formatMoney(amount, currency),
    day,
    moment: (instant) => formatMoment(new Date(instant), currency),
    billingUrl: `${appUrl}/billing?org=${id}`,
    renewalUrl: `${appUrl}/billing?org=${id}&pay=renewal`,
    paymentUrl: (reference) => `${appUrl}/billing/payments/${reference}?org=${id}`,
  };
}
