import { CONFIRMATION_DAYS } from "@/lib/identity/account/confirmation-link";
import { INVITATION_DAYS } from "@/lib/identity/invitations";
import { RESET_LINK_MINUTES } from "@/lib/identity/reset-password";
import type { UserMail } from "@/lib/platform/queue/notices";
import type { Letter } from "./letter";
import { ownerAlert } from "./owner-letters";
import { authenticatorAlert, staffInvitation } from "./staff-letters";

/** No subject or heading holds a user's words, since anyone can have these sent to any address. */
export function userLetter(mail: UserMail, url: string, sender: string): Letter {
  switch (mail.kind) {
    case "password_reset":
      return {
        subject: `Reset your ${sender} password`,
        heading: "Reset your password",
        paragraphs: [
          `Someone asked to reset the password of ${mail.to}. Choosing a new one signs you out of every other browser.`,
        ],
        action: { label: "Choose a new password", url },
        note: `The link works once, for ${RESET_LINK_MINUTES} minutes. If you did not ask for it, ignore this mail: your password stays as it is.`,
      };
    case "invitation":
      return {
        subject: `You are invited to a team on ${sender}`,
        heading: "Join a team",
        paragraphs: [
          `A user of ${sender} invites you to an organization that they have named “${mail.organization}”, with the role “${mail.role}”.`,
        ],
        action: { label: "Accept the invitation", url },
        note: `The invitation is for ${mail.to} alone, and lasts ${INVITATION_DAYS} days. If you did not expect it, ignore this mail.`,
      };
    case "confirm_email":
      return {
        subject: `Confirm your address for ${sender}`,
        heading: "Confirm your address",
        paragraphs: [
          `Someone signed up for ${sender} as ${mail.to}. If it was you, confirm that this mailbox is yours.`,
        ],
        action: { label: "Confirm my address", url },
        note: `The link works for ${CONFIRMATION_DAYS} days, and only together with that account's password. If it was not you, ignore this mail, and never forward it.`,
      };
    case "confirm_new_email":
      return {
        subject: `Confirm your new address for ${sender}`,
        heading: "Confirm your new address",
        paragraphs: [`Someone asked to move their ${sender} account to ${mail.to}.`],
        action: { label: "Use this address", url },
        note: `The link works for ${CONFIRMATION_DAYS} days, and only together with that account's password. If it was not you, ignore this mail, and never forward it.`,
      };
    case "email_changed":
      return {
        subject: `Your ${sender} address was changed`,
        heading: "Your address was changed",
        paragraphs: [
          `The account of ${mail.to} now signs in as ${mail.email}, and its mail goes there.`,
          `If the account is yours and you did not do this, contact ${sender} at once.`,
        ],
        action: { label: "Open my account", url },
      };
    case "password_changed":
      return {
        subject: `Your ${sender} password was changed`,
        heading: "Your password was changed",
        paragraphs: [
          `The password of ${mail.to} was changed, and its other browsers were signed out.`,
          "If you did not do this, reset it now, then look over your API tokens.",
        ],
        action: { label: "Reset my password", url },
      };
    case "staff_invitation":
      return staffInvitation(mail, url, sender);
    case "authenticator":
      return authenticatorAlert(mail, url, sender);
    case "owner_alert":
      return ownerAlert(mail, url);
  }
}
