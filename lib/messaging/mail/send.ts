import type { SendMailOptions } from "nodemailer";
import type { SMTPError } from "nodemailer/lib/smtp-connection";
import type { Context } from "@/lib/context";
import { enqueue } from "@/lib/platform/queue/jobs";
import type { Mail } from "@/lib/platform/queue/notices";
import { sha256 } from "@/lib/platform/secrets";
import { screen } from "../strangers/screen";
import { withStopLink } from "../strangers/stop-link";
import { NO_OUTLOOK } from "./audience";
import { compose, type Draft } from "./compose";
import { attachmentsOf } from "./document";
import { logMail } from "./log";
import { oneLine, renderHtml, renderText } from "./render";
import { type MailServer, mailServer } from "./transport";

type Rejection = SMTPError & { recipient?: string; rejectedErrors?: Rejection[] };

function message({ settings }: Context, draft: Draft): SendMailOptions {
  const { mailFrom, seller, appUrl } = settings;
  const { kind, to, letter, identity, stop } = draft;
  return {
    from: mailFrom.includes("<") ? mailFrom : { name: seller.name, address: mailFrom },
    replyTo: seller.email ?? undefined,
    to: to.map((address) => ({ name: "", address })),
    subject: oneLine(letter.subject),
    text: renderText(letter, draft),
    html: renderHtml(letter, draft),
    // An inbox shows a mail once, should a worker die between sending it and noting that.
    messageId: identity
      ? `<${sha256(identity).slice(0, 32)}@${new URL(appUrl).hostname}>`
      : undefined,
    headers: {
      "X-Nyota-Notice": kind,
      "Auto-Submitted": "auto-generated",
      ...(stop && {
        "List-Unsubscribe": { prepared: true, value: `<${stop.oneClickUrl}>` },
        "List-Unsubscribe-Post": "List-Unsubscribe=One-Click",
      }),
    },
  };
}

/** Gives the addresses that the server refused. Any other failure throws. */
async function handOver({ pool }: MailServer, mail: SendMailOptions): Promise<Rejection[]> {
  try {
    return (await pool.sendMail(mail)).rejectedErrors ?? [];
  } catch (error) {
    const { rejectedErrors } = error as Rejection;
    if (rejectedErrors) return rejectedErrors;
    throw error;
  }
}

/** A 5.7.x status is about our right to send, which the operator can mend, and not the address. */
const isPermanent = ({ responseCode = 0, response = "" }: Rejection): boolean =>
  responseCode >= 500 && responseCode !== 530 && !/^\d{3}[ -]5\.7\./.test(response);

/** Throws when it should be tried again, and gives a time when the server is too busy to try. */
export async function sendMail(
  ctx: Context,
  mail: Mail,
  outlook = NO_OUTLOOK,
): Promise<Date | null> {
  const { settings, log } = ctx;
  const draft = await compose(ctx, mail, outlook);
  const { kind, to } = draft;
  if (!settings.smtpUrl || to.length === 0) {
    const why = settings.smtpUrl ? "it has no recipient" : "SMTP_URL is not set";
    log.warn({ kind, to, subject: draft.letter.subject }, `A mail was not sent: ${why}`);
    await logMail(ctx, mail, draft, () => "no_mail_server");
    return null;
  }

  const copies = "notice" in mail && (await screen(ctx, mail, to));
  if (copies) {
    await enqueue(
      ctx.db,
      copies.map((payload) => ({ task: "send_mail", payload })),
    );
    const heldBack = to.filter((email) => !copies.some(({ onlyTo }) => onlyTo?.includes(email)));
    await logMail(ctx, mail, { ...draft, to: heldBack }, () => "held_back");
    return null;
  }

  const server = mailServer(settings, settings.smtpUrl);
  const rejections = await server.bulkhead.run(ctx.now(), async () =>
    handOver(server, {
      ...message(ctx, withStopLink(ctx, mail, draft)),
      // Drawn only once the mail has its turn, since a backlog is put off many times.
      attachments: await attachmentsOf(ctx, mail),
    }).catch(async (error: unknown) => {
      await logMail(ctx, mail, draft, () => "delayed");
      throw error;
    }),
  );
  if (rejections instanceof Date) return rejections;
  await logMail(ctx, mail, draft, (address) => {
    const rejection = rejections.find(({ recipient }) => recipient === address);
    return rejection ? (isPermanent(rejection) ? "refused" : "delayed") : "sent";
  });

  for (const { recipient, response } of rejections.filter(isPermanent)) {
    log.error({ kind, to: recipient, response }, "The mail server refused an address for good");
  }
  const putOff = rejections.filter((rejection) => !isPermanent(rejection));
  if (putOff.length === to.length) {
    throw new Error(`The mail server put off a mail: ${putOff[0]?.response}`);
  }
  if (putOff.length > 0 && "notice" in mail) {
    const onlyTo = putOff.flatMap(({ recipient }) => recipient ?? []);
    await enqueue(ctx.db, [{ task: "send_mail", payload: { ...mail, onlyTo } }]);
  }
  if (rejections.length < to.length) log.debug({ kind }, "Sent a mail");
  return null;
}
