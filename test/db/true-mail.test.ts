import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { handleApi } from "@/lib/api";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { refundPayment } from "@/lib/billing/refunds/request";
import { checkRefunds } from "@/lib/billing/refunds/sync";
import { holdOrganization, releaseOrganization } from "@/lib/billing/subscriptions/hold";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { runJob } from "@/lib/jobs/tasks";
import { closeMailServer } from "@/lib/messaging/mail/transport";
import type { NoticeMail } from "@/lib/platform/queue/notices";
import { bedPayer } from "@/test/support/bed-payer";
import { eat, PHONE, terms } from "@/test/support/payer";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => bed.close());

// The clock only moves forward, so each test has a year of its own.
let year = 2027;
const at = (time: string) => bed.setNow(eat(`${year}-${time}`));
beforeEach(() => {
  year += 1;
  at("04-01 09:00");
});

const QUEUED = `FROM graphile_worker._private_jobs
  WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' IS NOT NULL`;

/** On Core with 10 seats from 1 April. Its mail waits in the queue until `deliver`. */
async function subscriber({ credit = 0, declining = false } = {}) {
  const payer = await bedPayer(bed);
  const { organizationId, email } = payer;
  const take = async (): Promise<NoticeMail[]> => {
    const { rows } = await bed.ctx.pool.query(`DELETE ${QUEUED} RETURNING id, payload`, [
      organizationId,
    ]);
    return rows.sort((a, b) => a.id - b.id).map(({ payload }) => payload);
  };
  const inbox = async (to = email) =>
    (await bed.sandbox.listMails({ to })).map((mail) => ({
      ...mail,
      kind: mail.headers["x-nyota-notice"],
      words: `${mail.subject}\n${mail.text}`.replaceAll("\u00a0", " "),
    }));
  /** Newest first, as retries that back off would send them. Gives what arrived. */
  const deliver = async (mails?: NoticeMail[], firstTry = false) => {
    const before = (await inbox()).length;
    for (const payload of (mails ?? (await take())).toReversed()) {
      await runJob(bed.ctx, { task: "send_mail", payload, firstTry });
    }
    return (await inbox()).slice(before).reverse();
  };
  const workOn = async (...days: string[]) => {
    for (const day of days) {
      at(`${day} 09:00`);
      await payer.catchUp();
    }
  };
  const finish = async (reference: string) => {
    await bed.sandbox.payCheckout({ checkout: reference });
    await reconcile(bed.ctx, reference);
  };
  const payRenewal = async () =>
    finish((await payer.call("checkout", { for: "renewal", method: "card" })).reference);
  const topUp = (amount: number) => payer.payByCard({ amount, metadata: { type: "credit_topup" } });

  const cardId = await payer.subscribe();
  if (credit > 0) await topUp(credit);
  if (declining) await bed.sandbox.setCard({ email, behavior: "decline" });
  await take();
  const send = (method: string, path: string, body?: object) =>
    handleApi(
      bed.ctx,
      new Request(`http://localhost/v1/billing/${path}`, {
        method,
        headers: { authorization: `Bearer ${payer.token}`, "x-organization-id": organizationId },
        body: JSON.stringify(body),
      }),
    );
  return { ...payer, cardId, send, take, inbox, deliver, workOn, finish, payRenewal, topUp };
}

const kinds = (mails: { kind?: string }[]) => mails.map(({ kind }) => kind);
const TRIES = ["05-01", "05-02", "05-04", "05-06"];

test("mail is down through dunning and the payer pays: only the receipt arrives", async () => {
  const payer = await subscriber({ declining: true });
  await payer.workOn(...TRIES, "05-08");
  await payer.payRenewal();
  const queued = await payer.take();
  expect(queued.map(({ notice }) => notice.kind)).toEqual([
    ...Array(4).fill("renewal_unpaid"),
    "suspended",
    "receipt",
  ]);
  expect(kinds(await payer.deliver(queued))).toEqual(["receipt"]);
});

test("a backlog of demands arrives as one, with today's dates", async () => {
  const payer = await subscriber({ declining: true });
  await payer.workOn(...TRIES);
  const mails = await payer.deliver();
  expect(kinds(mails)).toEqual(["renewal_unpaid"]);
  expect(mails[0]!.words).toContain(
    `on 8 May ${year} at 09:00 Nairobi time, we will try Visa ending 4081`,
  );
});

test("a backlog that ends in a suspension arrives as the suspension", async () => {
  const payer = await subscriber({ declining: true });
  await payer.workOn(...TRIES, "05-08");
  expect(kinds(await payer.deliver())).toEqual(["suspended"]);
});

test("three reminders arrive as one, and as none once the subscription is cancelled", async () => {
  const payer = await subscriber();
  await payer.send("DELETE", `methods/${payer.cardId}`);
  await payer.take();
  await payer.workOn("04-24", "04-28", "04-30");
  const queued = await payer.take();
  expect([queued.length, kinds(await payer.deliver(queued))]).toEqual([3, ["renewal_reminder"]]);
  await payer.call("cancel", {});
  expect(await payer.deliver(queued)).toEqual([]);
});

test("a demand quotes the 600 that was tried, and then what a top-up leaves", async () => {
  const payer = await subscriber({ credit: 400, declining: true });
  await payer.workOn("05-01");
  expect(await payer.cardCharges()).toMatchObject([{ amountMinor: 600_00 }]);
  const queued = await payer.take();
  const [first] = await payer.deliver(queued);
  expect(first!.words).toMatch(
    /^KES 600 is unpaid[^]*insufficient funds[^]*credit: −KES 400[^]*Pay KES 600:/,
  );

  await payer.topUp(250);
  const [second] = await payer.deliver(queued);
  expect(second!.words).toContain("Pay KES 350:");
  expect((await payer.call("quote?for=renewal")).data.amountDue).toBe(350);
});

test("a demand waits while the renewal is being paid, and is dropped when it is", async () => {
  const payer = await subscriber({ declining: true });
  await payer.workOn("05-01");
  const { reference } = await payer.call("checkout", {
    for: "renewal",
    method: "mobile_money",
    phone: PHONE,
  });
  expect(await payer.deliver()).toEqual([]);
  await bed.sandbox.approvePrompt({ reference });
  await reconcile(bed.ctx, reference);
  const queued = await payer.take();
  expect(queued.map(({ notice }) => notice.kind)).toEqual(["renewal_unpaid", "receipt"]);
  const mails = await payer.deliver(queued);
  expect(kinds(mails)).toEqual(["receipt"]);
  expect(mails[0]!.words).toContain(
    `M-Pesa receipt ${(await payer.stored(reference)).receiptNumber}.`,
  );
});

test("a demand waits while the seller cannot take the money", async () => {
  const payer = await subscriber({ declining: true });
  await payer.workOn("05-01");
  await bed.sandbox.addFault({ kind: "refuse_merchant", email: payer.email });
  await payer.workOn("05-02");
  await bed.sandbox.clearFaults({ email: payer.email });
  expect(await payer.deliver()).toEqual([]);

  await payer.workOn("05-03");
  expect(kinds(await payer.deliver())).toEqual(["renewal_unpaid"]);
});

test("demands that an earlier release queued are checked and priced too", async () => {
  const payer = await subscriber({ credit: 400, declining: true });
  await payer.workOn(...TRIES);
  const released = (await payer.take()).map(({ organizationId, notice }: any) => {
    const { plan, seats, cycle, price, dueAt } = notice.renewal;
    return { organizationId, notice: { ...notice, renewal: { plan, seats, cycle, price, dueAt } } };
  });
  expect(await payer.deliver(released, true)).toMatchObject([
    { words: expect.stringContaining("Pay KES 600:") },
  ]);
});

test("resuming is confirmed with the charge, and a cancellation that was undone is not sent", async () => {
  const payer = await subscriber({ credit: 400 });
  await payer.call("cancel", {});
  await payer.call("resume", {});
  const mails = await payer.deliver();
  expect(kinds(mails)).toEqual(["resumed"]);
  expect(mails[0]!.words).toContain(`we will charge KES 600 to Visa ending 4081 on 1 May ${year}`);
});

test("lifting a hold is confirmed with the charge, and the hold's own mail is dropped", async () => {
  const payer = await subscriber();
  const operator = { organizationId: payer.organizationId, actor: { type: "system" } } as const;
  await holdOrganization(bed.ctx, operator);
  await releaseOrganization(bed.ctx, operator);
  expect(await payer.deliver()).toMatchObject([
    { kind: "released", words: expect.stringContaining("charge KES 1,000") },
  ]);
});

test("that a subscription has ended is not told to a payer who has bought another", async () => {
  const payer = await subscriber();
  await payer.call("cancel", {});
  await payer.workOn("05-01");
  await payer.payByCard({ metadata: terms("core", 5) });
  expect(kinds(await payer.deliver())).toEqual(["receipt"]);
});

test("an outside accountant pays through the mail's link, and every address gets the PDF", async () => {
  const payer = await subscriber({ declining: true });
  const [billingEmail, copy] = ["accountant@example.com", "director@example.com"];
  await payer.send("PUT", "details", { billingEmail, copyEmails: [copy] });
  await payer.workOn("05-01");
  await payer.deliver();
  const demand = (await payer.inbox(billingEmail)).find(({ kind }) => kind === "renewal_unpaid");
  const [, token] = /\/pay\/(\w+)/.exec(demand!.text)!;
  expect(bed.logs()).not.toContain(token);

  const body = JSON.stringify({ method: "card" });
  const request = new Request(`http://localhost/v1/pay-links/${token}/checkout`, {
    method: "POST",
    body,
  });
  await payer.finish((await (await handleApi(bed.ctx, request)).json()).reference);
  expect((await payer.subscription()).paidThrough).toBe(eat(`${year}-06-01 09:00`));
  await payer.deliver();
  const [{ number }] = (await payer.call("invoices")).data;
  for (const address of [billingEmail, copy]) {
    const receipt = (await payer.inbox(address)).find(({ kind }) => kind === "receipt");
    expect(receipt!.attachments).toMatchObject([
      { filename: `${number}.pdf`, contentType: "application/pdf" },
    ]);
  }
});

test("money that became credit says what did not happen, and how to finish it", async () => {
  const payer = await subscriber();
  at("04-16 09:00");
  const change = {
    for: "change",
    plan: "core",
    seats: 15,
    billingCycle: "monthly",
    method: "card",
  };
  const { reference } = await payer.call("checkout", change);
  at("04-16 09:30");
  await payer.payRenewal();
  await payer.take();
  await payer.finish(reference);
  const [mail] = await payer.deliver();
  expect(mail!.words).toMatch(
    /did not change your plan to Core, 15 seats, monthly[^]*KES 250 became credit[^]*choose it again/,
  );
});

test("a test clock's mail shows every step, unless its first try failed", async () => {
  const payer = await subscriber({ declining: true });
  await payer.call("test-clock", { now: eat(`${year}-05-08 09:00`) });
  const queued = await payer.take();
  expect(kinds(await payer.deliver(queued, true))).toEqual([
    ...Array(4).fill("renewal_unpaid"),
    "suspended",
  ]);
  expect(kinds(await payer.deliver(queued))).toEqual(["suspended"]);
});

test("a bank's challenge is dropped once its charge has an outcome", async () => {
  const payer = await subscriber();
  await bed.sandbox.setCard({ email: payer.email, behavior: "challenge" });
  await payer.workOn("05-01");
  const queued = await payer.take();
  expect(kinds(await payer.deliver(queued))).toEqual(["card_challenge"]);
  await payer.finish((await payer.subscription()).openPayments[0]);
  expect(await payer.deliver(queued)).toEqual([]);
});

test("a mail names the method that takes over, and the morning on which its prompt comes", async () => {
  at("04-01 20:00");
  const payer = await subscriber({ credit: 400 });
  await payer.call("methods", { method: "mobile_money", phone: PHONE, makeDefault: false });
  await payer.send("DELETE", `methods/${payer.cardId}`);
  const [mail] = await payer.deliver();
  expect(mail!.words).toContain(`a prompt for KES 600 to M-Pesa 0712 345 678 on 2 May ${year}`);
});

test("a payer with a saved card is told what a trial's end will charge, and when", async () => {
  const payer = await subscriber();
  await payer.call("cancel", {});
  await payer.workOn("05-02");
  await payer.take();
  await grantTrial(bed.ctx, payer.caller, { plan: "growth", seats: 3, cycle: "monthly" }, 14);
  const mails = await payer.deliver();
  expect(kinds(mails)).toEqual(["renewal_ahead"]);
  expect(mails[0]!.words).toContain(`Your free trial runs until 16 May ${year}`);
  expect(mails[0]!.words).toContain(`charge KES 450 to Visa ending 4081 on 16 May ${year}`);
});

test("a mail says how to reach the seller, whatever is set", async () => {
  const payer = await subscriber();
  await payer.call("cancel", {});
  const [payload] = await payer.take();
  const { settings } = bed.ctx;
  for (const given of [
    { seller: { ...settings.seller, email: null }, mailFrom: "Demo <billing@example.com>" },
    { seller: { ...settings.seller, email: "help@example.com" }, sellerPhone: "0700 000 000" },
  ]) {
    const ctx = { ...bed.ctx, settings: { ...settings, ...given } };
    await runJob(ctx, { task: "send_mail", payload: payload! });
    closeMailServer(ctx.settings);
  }
  expect((await payer.inbox()).map(({ text }) => /Questions.*/.exec(text)?.[0])).toEqual([
    "Questions? Write to billing@example.com.",
    "Questions? Call 0700 000 000 or write to help@example.com.",
  ]);
});

test.each([
  [undefined, "refunded"],
  ["failed", "refund_failed"],
] as const)("a refund that has ended (%s) is not announced as on its way", async (status, kind) => {
  const payer = await subscriber();
  const reference = await payer.topUp(400);
  await payer.take();
  await refundPayment(bed.ctx, { reference });
  const queued = await payer.take();
  expect(kinds(await payer.deliver(queued))).toEqual(["refund_started"]);
  await bed.sandbox.advanceRefund({ reference, status });
  await checkRefunds(bed.ctx, reference);
  expect(kinds(await payer.deliver([...queued, ...(await payer.take())]))).toEqual([kind]);
});
