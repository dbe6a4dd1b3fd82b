import { afterAll, beforeAll, expect, test } from "vitest";
import { handleApi } from "@/lib/api";
import { invite } from "@/lib/identity/invitations";
import { sendMail } from "@/lib/messaging/mail/send";
import { DAY_MS } from "@/lib/pricing/calendar";
import { bedPayer } from "@/test/support/bed-payer";
import { type TestOrg, uniqueEmail } from "@/test/support/organizations";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const SCAM = "M-PESA account blocked. Call 0700 000 000";
let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({ now: new Date(), env: { RATE_LIMIT_PER_MINUTE: "600" } });
});
afterAll(() => bed.close());

/** Sends what is queued, as the worker would, and then opens an inbox. */
async function inbox(to: string) {
  for (;;) {
    const { rows } = await bed.ctx.pool.query(`
      DELETE FROM graphile_worker._private_jobs WHERE task_id IN (
        SELECT id FROM graphile_worker._private_tasks WHERE identifier = 'send_mail')
      RETURNING payload`);
    if (rows.length === 0) return bed.sandbox.listMails({ to });
    for (const { payload } of rows) await sendMail(bed.ctx, payload);
  }
}

async function send(org: TestOrg | null, method: string, path: string, body: object | string) {
  const headers = org && {
    authorization: `Bearer ${org.token}`,
    "x-organization-id": org.organizationId,
  };
  const text = typeof body === "string" ? body : JSON.stringify(body);
  const request = new Request(`http://localhost/v1/${path}`, {
    method,
    headers: { ...headers },
    body: text,
  });
  const response = await handleApi(bed.ctx, request);
  return { status: response.status, ...(await response.json()) };
}

const billTo = (org: TestOrg, billingEmail: string) =>
  send(org, "PUT", "billing/details", { billingEmail });
const hold = ({ organizationId }: TestOrg) =>
  sendMail(bed.ctx, { organizationId, notice: { kind: "held" } });

function stop(mail: { text: string } | undefined, query = "") {
  const token = /stop-mail\?token=(\S+)/.exec(mail?.text ?? "")?.[1];
  return send(null, "POST", `mail-stops/${token}${query}`, "List-Unsubscribe=One-Click");
}

async function unproved(ownerEmail?: string) {
  const org = await bed.createOrg({ name: SCAM, ownerEmail });
  await bed.ctx.db.user.update({ where: { id: org.userId }, data: { passwordHash: "set" } });
  return org;
}

test("an invitation has no words of its sender's in the subject, and its reader can stop the next", async () => {
  const [{ caller }, email] = [await bed.createOrg({ name: SCAM }), uniqueEmail()];
  await invite(bed.ctx, caller, { email, role: "member" });
  const [mail] = await inbox(email);
  expect(mail?.subject).not.toMatch(/M-PESA/);
  expect(mail?.text).toContain("“M-PESA account blocked. Call …”");

  expect((await stop(mail)).status).toBe(200);
  const other = await bed.createOrg();
  await expect(invite(bed.ctx, other.caller, { email, role: "member" })).rejects.toThrow(
    /asked for no more mail/,
  );
  await stop(mail, "?stop=nothing");
  await invite(bed.ctx, other.caller, { email, role: "member" });
  expect(await inbox(email)).toHaveLength(2);
});

test("a new account names five strangers a day, across its organizations", async () => {
  const first = await unproved();
  const second = await unproved(first.email);
  const replies = await Promise.all(
    [first, second].flatMap((org) => [1, 2, 3, 4].map(() => billTo(org, uniqueEmail()))),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([
    200, 200, 200, 200, 200, 429, 429, 429,
  ]);
  expect((await billTo(first, first.email)).status).toBe(200);
  bed.advance(DAY_MS);
  expect((await billTo(first, uniqueEmail())).status).toBe(200);
});

test("cancelling and resuming over and over sends a stranger three of each", async () => {
  const [payer, stranger] = [await bedPayer(bed), uniqueEmail()];
  await payer.subscribe();
  await inbox(payer.email);
  await billTo(payer, stranger);
  for (let round = 0; round < 10; round++) {
    expect((await payer.call("cancel", {})).status).toBe(200);
    await inbox(stranger);
    expect((await payer.call("resume", {})).status).toBe(200);
    await inbox(stranger);
  }
  const kinds = (await inbox(stranger)).map(({ headers }) => headers["x-nyota-notice"]);
  expect(kinds.filter((kind) => kind === "cancellation_scheduled")).toHaveLength(3);
  expect(kinds.length).toBeLessThanOrEqual(6);

  await payer.payByCard({ amount: 500 });
  expect((await inbox(stranger)).at(-1)?.headers["x-nyota-notice"]).toBe("receipt");
});

test("free organizations share one allowance, even towards the address that signed up", async () => {
  const victim = uniqueEmail();
  for (let made = 0; made < 5; made++) await hold(await onHold(await unproved(victim)));
  const mails = (await inbox(victim)).filter(({ headers }) => headers["x-nyota-notice"] === "held");
  expect(mails.map(({ text, html }) => text + html).join()).not.toContain("0700 000 000");
  const subjects = mails.map(({ subject }) => subject);
  expect(subjects).toEqual(Array(3).fill("A billing notice from Nyota Billing"));
});

test("an outside accountant gets the receipts of twenty firms on one day, without an account", async () => {
  const accountant = uniqueEmail();
  await Promise.all(
    Array.from({ length: 20 }, async () => {
      const firm = await bedPayer(bed);
      await billTo(firm, accountant);
      await firm.subscribe();
    }),
  );
  const receipts = (await inbox(accountant)).filter(({ subject }) =>
    /^Receipt for Test Organization/.test(subject),
  );
  expect(receipts).toHaveLength(20);
});

test("when the billing address stops one organization's mail, its owner gets it, and others' still comes", async () => {
  const [left, kept, accountant] = [
    await onHold(await bed.createOrg()),
    await onHold(await bed.createOrg()),
    uniqueEmail(),
  ];
  await Promise.all([billTo(left, accountant), billTo(kept, accountant)]);
  await hold(left);
  await stop((await inbox(accountant))[0]);

  await Promise.all([hold(left), hold(kept)]);
  const mails = await inbox(accountant);
  expect(mails).toHaveLength(2);
  const toOwner = (await inbox(left.email)).filter(
    ({ headers }) => headers["x-nyota-notice"] === "held",
  );
  expect(toOwner.map(({ text }) => text.includes("stop-mail"))).toEqual([false]);

  await stop(mails[0], "?stop=all");
  await hold(kept);
  expect(await inbox(accountant)).toHaveLength(2);
});

test("a made-up stop link stops nothing", async () => {
  expect((await send(null, "POST", "mail-stops/v1.made-up", "")).code).toBe("invalid_link");
});

async function onHold(org: TestOrg) {
  await bed.ctx.db.organization.update({
    where: { id: org.organizationId },
    data: { heldAt: bed.ctx.now() },
  });
  return org;
}

test("a stop holds when the limits are turned off", async () => {
  const [org, email] = [await bed.createOrg(), uniqueEmail()];
  await billTo(org, email);
  await hold(org);
  await stop((await inbox(email))[0]);
  const unlimited = { ...bed.ctx, settings: { ...bed.ctx.settings, rateLimitPerMinute: 0 } };
  await sendMail(unlimited, { organizationId: org.organizationId, notice: { kind: "held" } });
  expect(await inbox(email)).toHaveLength(1);
  const owners = await inbox(org.email);
  expect(owners.map(({ headers }) => headers["x-nyota-notice"])).toContain("held");
});
