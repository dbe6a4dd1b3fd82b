import { formatDate, formatMoment } from "@/lib/pricing/calendar";
import { type Currency, formatMoney, type Minor } from "@/lib/pricing/money";

/** The organization that a notice is about, with its way of writing sums, dates and links. */
export interface Audience {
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
): Audience {
  const { id, name, currency, hasCredit } = organization;
  const day = (instant: string | Date): string => formatDate(new Date(instant), currency);
  return {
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
