import { INVITATION_DAYS } from "@/lib/identity/invitations";
import type { UserMail } from "@/lib/platform/queue/notices";
import type { Letter } from "./letter";

type Of<Kind> = Extract<UserMail, { kind: Kind }>;

export const staffInvitation = (
  mail: Of<"staff_invitation">,
  url: string,
  sender: string,
): Letter => ({
  subject: `You are invited to the ${sender} console`,
  heading: "Join the staff",
  paragraphs: [
    `You are invited to the console in which ${sender} looks after its customers' billing, with the role “${mail.role}”.`,
  ],
  action: { label: "Accept the invitation", url },
  note: `The invitation is for ${mail.to} alone, and lasts ${INVITATION_DAYS} days. Never forward it.`,
});

const CHANGES = {
  enrolled: ["An authenticator app was set up", "The console now asks for its codes."],
  removed: ["Your authenticator app was removed", "Its codes and recovery codes no longer work."],
  recovered: ["A recovery code was used", "It opened the console, and will not work again."],
  locked: [
    "Your authenticator app is locked",
    "Someone signed in as you and gave too many wrong codes. A recovery code unlocks it.",
  ],
} as const;

export function authenticatorAlert(mail: Of<"authenticator">, url: string, sender: string): Letter {
  const [heading, effect] = CHANGES[mail.change];
  return {
    subject: `${heading} for the ${sender} console`,
    heading,
    paragraphs: [
      `This is about the staff account of ${mail.to}. ${effect}`,
      "If you did not expect this, change your password and tell an admin at once.",
    ],
    action: { label: "Open the console", url },
  };
}
