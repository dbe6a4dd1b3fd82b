import { INVITATION_DAYS } from "@/lib/identity/invitations";
import { RESET_LINK_MINUTES } from "@/lib/identity/reset-password";
import type { UserMail } from "@/lib/platform/queue/notices";
import type { Letter } from "./letter";

export function userLetter(mail: UserMail, url: string, sender: string): Letter {
  if (mail.kind === "password_reset") {
    return {
      subject: `Reset your ${sender} password`,
      heading: "Reset your password",
      paragraphs: [
        `Someone asked to reset the password of ${mail.to}. Choosing a new one signs you out of every other browser.`,
      ],
      action: { label: "Choose a new password", url },
      note: `The link works once, for ${RESET_LINK_MINUTES} minutes. If you did not ask for it, ignore this mail: your password stays as it is.`,
    };
  }
  return {
    subject: `You are invited to a team on ${sender}`,
    heading: "Join a team",
    paragraphs: [
      `A user of ${sender} invites you to an organization that they have named “${mail.organization}”, with the role “${mail.role}”.`,
    ],
    action: { label: "Accept the invitation", url },
    note: `The invitation is for ${mail.to} alone, and lasts ${INVITATION_DAYS} days. If you did not expect it, ignore this mail.`,
  };
}
