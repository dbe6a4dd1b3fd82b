import type { ReactNode } from "react";
import type { Format } from "@/components/format";
import { StatusBadge } from "@/components/history/status-badge";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { EventView } from "@/lib/contract/events";
import type { MailOutcome, TimelineEntry } from "@/lib/contract/operator/timeline";
import { inWords } from "../parts/in-words";
import { InvoiceLink, PaymentLink } from "../parts/links";
import { PaymentActions } from "../payments/actions";
import { planOf } from "./labels";

interface Wording {
  kind: string;
  title: ReactNode;
  detail: (string | false | null | undefined)[];
  badge?: ReactNode;
  actions?: ReactNode;
}

const MAIL_OUTCOMES: Record<MailOutcome, [string, Tone]> = {
  sent: ["Sent", "neutral"],
  delayed: ["Delayed", "warn"],
  refused: ["Address refused", "bad"],
  held_back: ["Held back", "warn"],
  no_mail_server: ["Not sent: no mail server", "warn"],
};

const ACTORS = {
  pay_link: "through a pay link",
  operator: "by staff",
  gateway: "from the gateway",
  system: null,
};

const DETAILS: Record<string, string> = {
  legalName: "legal name",
  billingEmail: "billing email",
  copyEmails: "addresses that get copies",
  taxPin: "tax number",
};

function aboutEvent({ data }: EventView, { money }: Format): Wording["detail"] {
  if ("hasAccess" in data) {
    // The first release's events name a plan by its key only.
    return [
      data.billingCycle && planOf({ ...data, planName: data.planName ?? inWords(data.plan) }),
    ];
  }
  if ("number" in data) return [data.number];
  if ("note" in data) return [money(data.amount), data.note];
  if ("source" in data)
    return [money(data.amount), data.source === "chargeback" && "chargeback", data.reason];
  if ("changed" in data) return [data.changed.map((field) => DETAILS[field] ?? field).join(", ")];
  return "email" in data ? [data.email, "role" in data && data.role] : [];
}

export function wordEntry({ type, data }: TimelineEntry, format: Format): Wording {
  const { money } = format;
  switch (type) {
    case "payment":
      return {
        kind: "Payment",
        title: (
          <PaymentLink reference={data.reference}>
            {money(data.amount)}: {data.description}
          </PaymentLink>
        ),
        badge: <StatusBadge payment={data} />,
        detail: [
          data.method,
          data.receiptNumber,
          data.creditApplied > 0 && `${money(data.creditApplied)} from credit`,
          data.refundedAmount > 0 && `${money(data.refundedAmount)} refunded`,
          data.failureReason,
        ],
        actions: <PaymentActions payment={data} />,
      };
    case "invoice":
      return {
        kind: inWords(data.kind),
        title: <InvoiceLink invoice={data} />,
        detail: [money(data.total), data.description],
      };
    case "mail": {
      const [words, tone] = MAIL_OUTCOMES[data.outcome];
      const badge = <Badge tone={tone}>{words}</Badge>;
      return { kind: "Mail", title: data.subject, badge, detail: [`To ${data.recipient}`] };
    }
    case "event": {
      const by = data.actor.type === "user" ? `by ${data.actor.email}` : ACTORS[data.actor.type];
      return {
        kind: "Event",
        title: inWords(data.type),
        detail: [...aboutEvent(data, format), by],
      };
    }
    case "action":
      return {
        kind: "Staff",
        title: data.summary,
        badge: data.outcome !== "done" && <Badge tone="warn">{inWords(data.outcome)}</Badge>,
        detail: [data.by.name, data.reason && `“${data.reason}”`],
      };
  }
}
