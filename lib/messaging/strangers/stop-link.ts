import type { Context } from "@/lib/context";
import { type Stoppable, stopToken } from "@/lib/identity/mail-stops";
import type { Draft } from "@/lib/messaging/mail/compose";
import type { UserMail } from "@/lib/platform/queue/notices";
import { disarmed } from "./disarm";
import type { ScreenedMail } from "./screen";

type Mail = ScreenedMail | UserMail;

function strangerOf(mail: Mail): Stoppable | null {
  if (!("notice" in mail)) {
    return mail.kind === "invitation" ? { email: mail.to, organizationId: null } : null;
  }
  const email = mail.stranger && mail.onlyTo?.[0];
  return email ? { email, organizationId: mail.organizationId } : null;
}

function unvouchedName(mail: Mail): string | null | undefined {
  if ("notice" in mail) return mail.stranger?.unvouchedName;
  return "organization" in mail ? mail.organization : null;
}

/** Adds an unsubscribe link for a stranger, and masks any link or phone number in the sender's name. */
export function withStopLink(ctx: Context, mail: Mail, draft: Draft): Draft {
  const stranger = strangerOf(mail);
  const name = unvouchedName(mail);
  const safe = name ? disarmed(draft, name) : draft;
  if (!stranger) return safe;
  const { appUrl } = ctx.settings;
  const { identity } = draft;
  const token = stopToken(ctx, stranger);
  return {
    ...safe,
    identity: identity && `${identity} ${stranger.email}`,
    stop: {
      pageUrl: `${appUrl}/stop-mail?token=${token}`,
      oneClickUrl: `${appUrl}/v1/mail-stops/${token}`,
    },
  };
}
