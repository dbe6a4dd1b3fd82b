import type { OwnerAlert, UserMail } from "@/lib/platform/queue/notices";
import type { Letter } from "./letter";

type Alert = Extract<UserMail, { kind: "owner_alert" }>;
type Story = { heading: string; happened: string; otherwise: string; action: string };

const LIST = new Intl.ListFormat("en-GB");

function storyOf(alert: OwnerAlert, who: string, organization: string): Story {
  switch (alert.about) {
    case "owner_added":
      return {
        heading: "Your organization has a new owner",
        happened: `${alert.email} is now an owner of ${organization}. An owner can pay with its saved methods, and add or remove anyone.`,
        otherwise: "remove them from the team at once",
        action: "See the team",
      };
    case "owner_removed":
      return {
        heading: "An owner was removed",
        happened: `${alert.email} is no longer an owner of ${organization}. ${who} made the change.`,
        otherwise: "take it up with the remaining owners",
        action: "See the team",
      };
    case "token_created":
      return {
        heading: "A new API token can pay for your organization",
        happened: `${who} created an API token that can ${alert.scope === "all" ? "do all that their role allows" : "read billing and pay"} in ${organization}.`,
        otherwise: "have them revoke it and change their password, or remove them from the team",
        action: "See the team",
      };
    case "billing_email_changed":
      return {
        heading: "Your billing mail goes somewhere new",
        happened: `${who} changed where the receipts and reminders of ${organization} go: to ${LIST.format(alert.now)}, instead of ${LIST.format(alert.before)}.`,
        otherwise: "change it back and look over the team",
        action: "See the billing details",
      };
  }
}

export function ownerAlert({ alert, by, organization }: Alert, url: string): Letter {
  const story = storyOf(
    alert,
    by ?? "Our support team",
    organization ? `“${organization}”` : "your organization",
  );
  return {
    subject: story.heading,
    heading: story.heading,
    paragraphs: [story.happened, `If this is not as it should be, ${story.otherwise}.`],
    action: { label: story.action, url },
    note: "Owners are always told of changes like this one.",
  };
}
