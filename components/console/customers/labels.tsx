import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { CustomerRow, CustomerStatus } from "@/lib/contract/operator/customers";
import { formatPhone } from "@/lib/pricing/mpesa";
import { countOf } from "@/lib/pricing/money";

export const STATUSES: Record<CustomerStatus, { label: string; tone: Tone }> = {
  active: { label: "Active", tone: "good" },
  trial: { label: "Trial", tone: "info" },
  past_due: { label: "Past due", tone: "warn" },
  suspended: { label: "Suspended", tone: "bad" },
  cancelled: { label: "Ended", tone: "neutral" },
  free: { label: "Never subscribed", tone: "neutral" },
};

export function CustomerBadge({ customer }: { customer: CustomerRow }): ReactNode {
  const { label, tone } = STATUSES[customer.status];
  return customer.onHold ? <Badge tone="bad">On hold</Badge> : <Badge tone={tone}>{label}</Badge>;
}

export function Contact({ contact: { email, phone } }: Pick<CustomerRow, "contact">): ReactNode {
  return (
    <span className="inline-flex max-w-full flex-col *:min-h-6 empty:hidden">
      {phone && (
        <a href={`tel:+${phone}`} className="whitespace-nowrap hover:underline">
          {formatPhone(phone)}
        </a>
      )}
      {email && (
        <a
          href={`mailto:${encodeURIComponent(email).replace("%40", "@")}`}
          className="hover:underline"
        >
          {email}
        </a>
      )}
    </span>
  );
}

export const planOf = (terms: {
  planName: string;
  seats: number;
  billingCycle: string | null;
}): string =>
  terms.billingCycle
    ? `${terms.planName}, ${countOf(terms.seats, "seat")}, ${terms.billingCycle}`
    : "No plan";
