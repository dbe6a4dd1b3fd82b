import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { SMTPServer, type SMTPServerOptions } from "smtp-server";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { sendMail } from "@/lib/messaging/mail/send";
import { closeMailServer } from "@/lib/messaging/mail/transport";
import type { Mail } from "@/lib/platform/queue/notices";
import { encrypt } from "@/lib/platform/secrets";
import { bedPayer } from "@/test/support/bed-payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ now: "2027-03-31T22:00:00Z" })));
afterAll(() => bed.close());

const held = (organizationId: string): Mail => ({ organizationId, notice: { kind: "held" } });
const inbox = (to: string) => bed.sandbox.listMails({ to });

async function queued(organizationId: string): Promise<Mail[]> {
  const { rows } = await bed.ctx.pool.query(
    "SELECT payload FROM graphile_worker._private_jobs WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' IS NOT NULL",
    [organizationId],
  );
  return rows.map(({ payload }) => payload);
}

async function join(organizationId: string, role: "owner" | "admin") {
  const { userId, email } = await bed.createOrg();
  await bed.ctx.db.membership.create({ data: { organizationId, userId, role } });
  return email;
}

/** A context whose mail goes to a server with these options. */
async function through(
  options: SMTPServerOptions,
  url = (port: number) => `smtp://127.0.0.1:${port}`,
) {
  const smtp = new SMTPServer({
    disabledCommands: ["STARTTLS"],
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 1,
    ...options,
  });
  smtp.on("error", () => {});
  await once(smtp.listen(0, "127.0.0.1"), "listening");
  const settings = {
    ...bed.ctx.settings,
    smtpUrl: url((smtp.server.address() as AddressInfo).port),
  };
  onTestFinished(() => {
    closeMailServer(settings);
    smtp.close();
  });
  return { ...bed.ctx, settings };
}

const refusing = (responseCode: number, message: string): SMTPServerOptions => ({
  onRcptTo: (_address, _session, done) => done(Object.assign(new Error(message), { responseCode })),
});

test("a receipt gives the amount and local dates, and keeps its Message-ID when sent again", async () => {
  const payer = await bedPayer(bed);
  await payer.subscribe();
  const [mail] = await queued(payer.organizationId);
  await sendMail(bed.ctx, mail!);
  await sendMail(bed.ctx, mail!);

  const [first, second] = await inbox(payer.email);
  expect(first).toMatchObject({
    subject: "Receipt for Test Organization: KES\u00a01,000",
    headers: { "x-nyota-notice": "receipt" },
  });
  for (const body of [first!.text, first!.html]) {
    expect(body).toContain("on 1 April 2027, paid with Visa ending 4081");
    expect(body).toContain("paid until 1 May 2027");
  }
  expect(second!.messageId).toBe(first!.messageId);
});

test("mail goes to the billing address, else to the owners", async () => {
  const { organizationId, email } = await bed.createOrg();
  const [otherOwner] = await Promise.all([
    join(organizationId, "owner"),
    join(organizationId, "admin"),
  ]);
  await sendMail(bed.ctx, held(organizationId));
  await bed.ctx.db.organization.update({
    where: { id: organizationId },
    data: { billingEmail: "accounts@example.com" },
  });
  await sendMail(bed.ctx, held(organizationId));

  const [toOwners, ...more] = await inbox(email);
  const [toAccounts] = await inbox("accounts@example.com");
  expect([toOwners!.to, more]).toEqual([[email, otherOwner].sort(), []]);
  expect(toAccounts!.to).toEqual(["accounts@example.com"]);
  expect(toAccounts!.messageId).not.toBe(toOwners!.messageId);
});

test("a name cannot add a header or a recipient", async () => {
  const { organizationId, email } = await bed.createOrg();
  await bed.ctx.db.organization.update({
    where: { id: organizationId },
    data: { name: "Café 東京\r\nX-Added: 1\r\nBcc: other@example.com" },
  });
  await sendMail(bed.ctx, held(organizationId));
  const [mail] = await inbox(email);
  expect(mail).toMatchObject({
    to: [email],
    subject: "Café 東京 X-Added: 1 Bcc: other@example.com is on hold",
  });
  expect(Object.keys(mail!.headers)).toEqual(["x-nyota-notice"]);
});

test("an owner who is put off gets the mail later, and the others get it once", async () => {
  const { organizationId, email } = await bed.createOrg();
  const late = await join(organizationId, "owner");
  await bed.sandbox.setMailServer({ up: false, to: late });
  await sendMail(bed.ctx, held(organizationId));
  const [rest] = await queued(organizationId);
  await expect(sendMail(bed.ctx, rest!)).rejects.toThrow("451");

  await bed.sandbox.setMailServer({ up: true, to: late });
  await sendMail(bed.ctx, rest!);
  expect([(await inbox(email)).length, (await inbox(late)).length]).toEqual([1, 1]);
});

test("an address that is refused for good is logged and dropped, but a refusal to relay is retried", async () => {
  const { organizationId, email } = await bed.createOrg();
  expect(
    await sendMail(await through(refusing(550, "5.1.1 No such user")), held(organizationId)),
  ).toBeNull();
  expect(bed.logs()).toMatch(new RegExp(`${email}.*No such user.*refused an address for good`));
  await expect(
    sendMail(await through(refusing(554, "5.7.1 Relay denied")), held(organizationId)),
  ).rejects.toThrow("Relay denied");
});

test("smtps signs in with the address's user and password, and checks the certificate", async () => {
  const { organizationId } = await bed.createOrg();
  const signIns: string[] = [];
  const options: SMTPServerOptions = {
    secure: true,
    logger: false,
    onAuth: ({ username, password }, _session, done) =>
      done(null, { user: signIns.push(`${username} ${password}`) }),
  };
  const url = (port: number) => `smtps://billing:p%40ss@127.0.0.1:${port}`;
  await expect(sendMail(await through(options, url), held(organizationId))).rejects.toThrow(
    /certificate/,
  );
  await sendMail(
    await through(options, (port) => `${url(port)}?tls.rejectUnauthorized=false`),
    held(organizationId),
  );
  expect(signIns).toEqual(["billing p@ss"]);
});

test("an account mail carries its link, which is not logged when there is no mail server", async () => {
  const link = "https://billing.example.com/invitation?token=a-secret-in-a-link";
  const encryptedLink = encrypt(link, bed.ctx.settings.encryptionKey);
  const mail = {
    kind: "invitation",
    to: "guest@example.com",
    encryptedLink,
    organization: "A & B",
    role: "admin",
  } as const;
  await sendMail(bed.ctx, mail);
  await sendMail({ ...bed.ctx, settings: { ...bed.ctx.settings, smtpUrl: null } }, mail);

  expect(await inbox(mail.to)).toMatchObject([
    { subject: "You are invited to a team on Nyota Billing", text: expect.stringContaining(link) },
  ]);
  expect(bed.logs()).toMatch(/guest@example.com.*SMTP_URL is not set/);
  expect(bed.logs()).not.toContain("a-secret-in-a-link");
});
