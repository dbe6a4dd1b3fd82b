import { runJob } from "@/lib/jobs/tasks";
import { mailServer } from "@/lib/messaging/mail/transport";
import type { Job } from "@/lib/platform/queue/jobs";
import type { Telling } from "./witness";
import type { Org, World } from "./world";

const TAKE = `
  WITH taken AS (
    DELETE FROM graphile_worker._private_jobs job USING graphile_worker._private_tasks task
    WHERE task.id = job.task_id AND identifier = 'send_mail' AND (
      run_at <= $1 OR payload ->> 'organizationId' = $2
        AND (payload -> 'notice')::jsonb ?| '{invoiceId,creditNoteId}')
    RETURNING job.id, identifier AS task, payload)
  SELECT task, payload FROM taken ORDER BY id`;

const SUM = /(?:KES\s|₱)([\d,]+(?:\.\d\d)?)/;
const DATE = /\d{1,2} [A-Z][a-z]+ \d{4}/;
const ABOUT_THE_RENEWAL = /^Due on |renew|is due on/i;
const NOTHING_DUE = /(credit|coupon) (pays for|covers) /;
const NOTHING_MORE =
  /will not be charged again|will not try to charge you again|(Nothing more|No renewal|and nothing) will be charged/;
const ZONES = { KES: "+0300", PHP: "+0800" };

/** The next charge, read from a mail's words as a payer would. Undefined when it names none. */
function nextChargeIn(text: string, { currency }: Org): Telling["next"] | undefined {
  if (NOTHING_MORE.test(text)) return null;
  // A receipt's own lines name the renewal that it is for.
  const lines = text.split("\n").filter((line) => line.endsWith(".") || line.startsWith("Due on "));
  for (const line of lines.filter((each) => ABOUT_THE_RENEWAL.test(each))) {
    const [day, sum] = [DATE.exec(line)?.[0], NOTHING_DUE.test(line) ? "0" : SUM.exec(line)?.[1]];
    if (!day || !sum) continue;
    const amount = Math.round(100 * Number(sum.replaceAll(",", "")));
    return { amount, at: Date.parse(`${day} 00:00 ${ZONES[currency]}`) };
  }
  return undefined;
}

/** The payers' inboxes. The real jobs write each mail, and this stands in for the mail server. */
export class Mailbox {
  private readonly handedOver: { subject: string; text: string }[] = [];
  private lastEmptied = 0;
  private busy: Promise<void> = Promise.resolve();

  constructor(private readonly world: World) {
    const { settings } = world.bed.ctx;
    const sendMail = async (mail: { subject: string; text: string }): Promise<object> => {
      this.handedOver.push(mail);
      return {};
    };
    Object.assign(mailServer(settings, settings.smtpUrl ?? "").pool, { sendMail });
  }

  /**
   * Sends and reads all the mail that is due. Mail counts as told once it is queued, so an
   * organization that is being `charged` also gets what is waiting a few minutes for a signature.
   */
  deliver(charged?: Org): Promise<void> {
    return (this.busy = this.busy.then(() => this.emptyQueue(charged)));
  }

  private async emptyQueue(charged?: Org): Promise<void> {
    const { world } = this;
    // A mail may have been written at any time since the queue was last empty.
    const from = this.lastEmptied;
    this.lastEmptied = world.seen.tick();
    type Queued = Job & { payload: { organizationId?: string } };
    for (const job of await world.query<Queued>(
      TAKE,
      new Date(world.now),
      charged?.organizationId,
    )) {
      const org = world.findOrg(job.payload.organizationId);
      const ctx = org && org === charged ? { ...world.bed.ctx, taxSigner: null } : world.bed.ctx;
      await runJob(ctx, job).catch((error: Error) =>
        world.breach("Nothing fails unless it is killed", String(error.stack)),
      );
      for (const mail of this.handedOver.splice(0)) if (org) this.read(org, mail, from);
    }
  }

  private read(org: Org, { subject, text }: { subject: string; text: string }, from: number): void {
    const { seen, tally } = this.world;
    tally.add("mail read");
    org.mailedLink = /\/pay\/\w{20,}/.exec(text)?.[0] ?? org.mailedLink;
    const next = nextChargeIn(text, org);
    if (next === undefined) return;
    tally.add("told the next charge by mail");
    const { organizationId } = org;
    seen.tellings.push({ organizationId, by: `"${subject}"`, next, from, until: seen.tick() });
  }
}
