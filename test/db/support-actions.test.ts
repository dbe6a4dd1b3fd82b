import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { recordDispute } from "@/lib/billing/refunds/disputes";
import { transact } from "@/lib/billing/subscriptions/transact";
import { timelineReply } from "@/lib/contract/operator/timeline";
import { runJob } from "@/lib/jobs/tasks";
import { closeMailServer } from "@/lib/messaging/mail/transport";
import { raiseFlag } from "@/lib/platform/flags";
import { DEFAULT_PRICES } from "@/lib/pricing/catalog";
import { eraseUser } from "@/lib/privacy/erase";
import { bill, billPayer, type BillPayer, BY_CARD, RENEWAL } from "@/test/support/bill-payer";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator, serviceKey } from "@/test/support/operator";
import { eat } from "@/test/support/payer";
import { startReceiver } from "@/test/support/receiver";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => closeAudited(bed));

const iso = (time: string) => new Date(eat(time)).toISOString();
const act = (payer: BillPayer, action: string, body?: object) =>
  callOperator(bed, `POST /organizations/${payer.organizationId}/${action}`, body);
const get = async (path: string) => (await callOperator(bed, `GET ${path}`)).data;
const rowOf = async (payer: BillPayer, path: string) =>
  (await get(path)).find(({ id }) => id === payer.organizationId);

/** On Core with 10 seats, for KES 1,000, from 1 April at 09:00. */
async function subscriber() {
  const payer = await billPayer(bed);
  const reference = await payer.pay({ ...bill("purchase", "core", 10), ...BY_CARD });
  return { ...payer, reference };
}

/** With no way to pay the renewal of 1 May. */
async function overdue(until = "2027-05-03 12:00") {
  const payer = await subscriber();
  await payer.send("DELETE", `methods/${(await payer.read("methods"))[0].id}`);
  await payer.liveUntil(until);
  return payer;
}

/** Sends the queued mail, and any copies that this queues. Gives all that the owner has had. */
async function deliver({ organizationId, email }: BillPayer) {
  for (;;) {
    const { rows } = await bed.ctx.pool.query(
      `DELETE FROM graphile_worker._private_jobs
       WHERE payload ->> 'organizationId' = $1 AND payload -> 'notice' IS NOT NULL RETURNING id, payload`,
      [organizationId],
    );
    if (rows.length === 0) break;
    for (const { payload } of rows.sort((a, b) => a.id - b.id))
      await runJob(bed.ctx, { task: "send_mail", payload });
  }
  closeMailServer(bed.ctx.settings);
  const mails = await bed.sandbox.listMails({ to: email });
  return mails.map((mail) => ({
    ...mail,
    words: `${mail.subject}\n${mail.text}`.replaceAll("\u00a0", " "),
  }));
}

test("entitlements follow the calendar and the catalog, with no worker", async () => {
  const key = await serviceKey(bed.ctx, "entitlements");
  const payer = await billPayer(bed);
  const entitled = async () => {
    const { data } = await callOperator(
      bed,
      `GET /entitlements/${payer.organizationId}`,
      undefined,
      key,
    );
    const { features, ...state } = data;
    expect(await payer.subscription()).toMatchObject(state);
    return data;
  };
  expect(await entitled()).toMatchObject({ hasAccess: false, plan: "free", features: [] });

  await bed.ctx.db.catalog.create({
    data: {
      currency: "KES",
      prices: DEFAULT_PRICES.KES as never,
      blurbs: [{ plan: "growth", description: "", features: ["Archive"] }],
    },
  });
  await payer.pay({ ...bill("purchase", "growth", 10), ...BY_CARD });
  await payer.start({ ...bill("change", "core", 5), when: "period_end" });
  await payer.pay({ ...RENEWAL, ...BY_CARD });
  await payer.send("POST", "cancel", {});
  const paidThrough = iso("2027-06-01 09:00");
  expect(await entitled()).toEqual({
    hasAccess: true,
    plan: "growth",
    seats: 10,
    status: "active",
    paidThrough,
    features: ["Archive"],
  });
  await act(payer, "hold");
  expect(await entitled()).toMatchObject({ hasAccess: false, status: "suspended" });
  await act(payer, "release");

  bed.setNow(eat("2027-05-01 09:00"));
  expect(await entitled()).toMatchObject({ hasAccess: true, plan: "core", seats: 5, features: [] });
  bed.setNow(paidThrough);
  expect(await entitled()).toMatchObject({ hasAccess: false, plan: "free", status: "cancelled" });
  expect(await rowOf(payer, "/organizations?status=cancelled")).toBeDefined();
  expect((await callOperator(bed, "GET /entitlements/org_none", undefined, key)).status).toBe(404);
});

test("a refund's preview changes nothing, and says what the refund then does", async () => {
  const payer = await subscriber();
  const path = `POST /payments/${payer.reference}/refunds`;
  const preview = await callOperator(bed, path, { amount: "Ksh500/=", dryRun: true });
  // Half of a 30-day period.
  const after = {
    paidThrough: iso("2027-04-16 09:00"),
    nextCharge: { amountDue: 1000, needsAction: "brought_forward" },
  };
  expect(preview.data).toMatchObject({ id: null, amount: 500, timeTaken: 500, after });
  expect((await callOperator(bed, `${path}?dryRun=true`, {})).data.dryRun).toBe(true);
  for (const body of [{ dry_run: true }, { amount: 0 }, { amount: 1.005 }, { dryRun: "maybe" }]) {
    expect((await callOperator(bed, path, body)).status, JSON.stringify(body)).toBe(400);
  }
  expect((await callOperator(bed, path, { amount: 1001 })).code).toBe("refund_refused");
  expect(await get(`/payments/${payer.reference}`)).toMatchObject({
    refundable: 1000,
    refunds: [],
  });

  const once = { ...(await serviceKey(bed.ctx)), "idempotency-key": "refund-1" };
  const refund = () => callOperator(bed, path, { amount: 500, reason: "Too many seats" }, once);
  const made = await refund();
  expect(made.data).toMatchObject({
    amount: 500,
    outcomeKnown: true,
    summary: preview.data.summary,
  });
  expect(await refund()).toEqual(made);
  expect(await get(`/payments/${payer.reference}`)).toMatchObject({ refundable: 500 });
});

test("a key is dated by the clock that the clean-up goes by", async () => {
  const payer = await subscriber();
  const once = { ...(await serviceKey(bed.ctx)), "idempotency-key": "dated" };
  await callOperator(
    bed,
    `POST /organizations/${payer.organizationId}/credit`,
    { amount: 5 },
    once,
  );
  const key = await bed.ctx.db.idempotencyKey.findFirst({ where: { id: { endsWith: ":dated" } } });
  expect(key?.createdAt).toEqual(bed.ctx.now());
});

test("a refund's mail gives the sum and the date of a renewal that is past due", async () => {
  const payer = await overdue();
  const body = { amount: 100, goodwill: true, manual: true };
  await callOperator(bed, `POST /payments/${payer.reference}/refunds`, body);
  expect((await deliver(payer)).at(-1).words).toMatch(
    /The renewal of KES 1,000, due on 1 May 2027, is still unpaid\./,
  );
});

test("granted credit pays a past-due renewal once it covers it", async () => {
  const payer = await overdue();
  expect((await act(payer, "credit", { amount: 400.5 })).details).toHaveProperty("amount");
  await act(payer, "credit", { amount: 400, note: "Sorry about Tuesday" });
  expect(await rowOf(payer, "/past-due")).toMatchObject({
    amountDue: 600,
    contact: { email: payer.email },
  });
  expect((await deliver(payer)).at(-1).words).toMatch(
    /KES 400 was added[^]*Sorry about Tuesday\.[^]*KES 600 is to pay/,
  );

  const { data } = await act(payer, "credit", { amount: "700" });
  expect(data).toMatchObject({
    status: "active",
    paidThrough: iso("2027-06-01 09:00"),
    creditBalance: 100,
  });
  expect((await deliver(payer)).at(-1).words).toContain("It paid the bill that was due");
  expect(await rowOf(payer, "/past-due")).toBeUndefined();
  expect(await rowOf(payer, "/renewals?days=28")).toBeUndefined();
  expect(await rowOf(payer, "/renewals?days=29")).toMatchObject({ amountDue: 900 });
});

test("a grant can be taken back, and the payer's own credit cannot", async () => {
  const payer = await billPayer(bed);
  await payer.topUp(300);
  await act(payer, "credit", { amount: 5000 });
  expect((await act(payer, "credit/take-back", { amount: 5001 })).status).toBe(400);
  expect((await act(payer, "credit/take-back", { amount: 5000 })).data.creditBalance).toBe(300);
  expect((await act(payer, "credit/take-back", { amount: 1 })).status).toBe(400);
  expect((await act(payer, "trial", {})).data).toMatchObject({
    plan: "core",
    seats: 1,
    trialEnd: iso("2027-04-15 09:00"),
  });
  expect((await act(payer, "grace", { days: 3 })).code).toBe("not_past_due");
});

test("the page, the mail and the worker agree on extended grace", async () => {
  const payer = await overdue();
  // From 8 May, and to 27 days after the due date at most.
  expect((await act(payer, "grace", { days: 21 })).details.days).toContain("20 days at most");
  await act(payer, "grace", { days: 4 });
  await act(payer, "grace", { days: 6 });
  expect((await payer.subscription()).graceEndsAt).toBe(iso("2027-05-18 09:00"));
  const demands = (await deliver(payer)).filter(({ words }) => words.includes("keeps working"));
  expect(demands.at(-1).words).toMatch(/^More time[^]*\/pay\//);
  for (const { words } of demands) expect(words).toContain("until 18 May 2027 at 09:00");

  await payer.liveUntil("2027-05-15 09:00");
  await deliver(payer);
  await payer.liveUntil("2027-05-18 08:59");
  expect(await payer.notices()).toMatchObject([
    { kind: "renewal_unpaid", accessUntil: iso("2027-05-18 09:00") },
  ]);
  expect((await payer.subscription()).hasAccess).toBe(true);
  await payer.liveUntil("2027-05-18 09:00");
  expect((await payer.subscription()).status).toBe("suspended");
});

test("a renewal that is paid in extended grace keeps its dates", async () => {
  const payer = await overdue();
  await act(payer, "grace", { days: 10 });
  await payer.liveUntil("2027-05-17 09:00");
  await payer.pay({ ...RENEWAL, ...BY_CARD });
  expect(await payer.subscription()).toMatchObject({
    status: "active",
    paidThrough: iso("2027-06-01 09:00"),
  });
});

test("grace gives a suspended customer access again, and the days without are not billed", async () => {
  const payer = await overdue("2027-05-12 10:00");
  expect(await rowOf(payer, "/past-due?status=suspended")).toMatchObject({ amountDue: 1000 });
  const { data } = await act(payer, "grace", { days: 10 });
  expect(data).toMatchObject({ hasAccess: true, graceEndsAt: iso("2027-05-22 10:00") });
  await payer.liveUntil("2027-05-21 10:00");
  await payer.pay({ ...RENEWAL, ...BY_CARD });
  expect((await payer.subscription()).paidThrough).toBe(iso("2027-06-12 10:00"));
});

test("the timeline holds payments, invoices, events, mail and staff's reasons, and no secret link", async () => {
  const payer = await overdue();
  const timeline = `/organizations/${payer.organizationId}/timeline`;
  await deliver(payer);
  const { url } = (await act(payer, "pay-links", { reason: "For their accountant" })).data;
  await callOperator(bed, `POST /payments/${payer.reference}/receipt`);
  const receipts = (await deliver(payer)).filter(({ subject }) => subject.includes("Receipt"));
  expect(receipts.at(-1).words).toMatch(/^Copy: [^]*Nothing new was charged/);
  expect(new Set(receipts.map(({ messageId }) => messageId)).size).toBe(2);

  const whole = await callOperator(bed, `GET ${timeline}?limit=100`);
  timelineReply.parse(whole);
  expect(whole.data.slice(0, 3)).toMatchObject([
    { type: "mail", data: { kind: "receipt", recipient: payer.email, outcome: "sent" } },
    { type: "action", data: { summary: "Send a receipt again" } },
    { type: "action", data: { reason: "For their accountant" } },
  ]);
  expect(new Set(whole.data.map(({ type }) => type)).size).toBe(5);
  expect(whole.paging.total).toBe(whole.data.length);
  expect(await get(`${timeline}?limit=2&page=3`)).toEqual(whole.data.slice(4, 6));
  expect(url).toContain("/pay/");
  expect(JSON.stringify(whole)).not.toContain("/pay/");
  const [invoice] = await get(`${timeline}?type=invoice`);
  expect((await callOperator(bed, `GET ${new URL(invoice.data.pdfUrl).pathname}`)).status).toBe(
    200,
  );
});

test("the mail log keeps one line through an outage, and forgets an erased person", async () => {
  const payer = await billPayer(bed);
  const log = () => bed.ctx.db.sentMail.findMany({ where: { recipient: payer.email } });
  await act(payer, "hold");
  const payload = { organizationId: payer.organizationId, notice: { kind: "held" as const } };
  await bed.sandbox.setMailServer({ up: false, to: payer.email });
  for (let tries = 0; tries < 2; tries++)
    await runJob(bed.ctx, { task: "send_mail", payload }).catch(() => null);
  expect(await log()).toMatchObject([{ outcome: "delayed" }]);
  await bed.sandbox.setMailServer({ up: true, to: payer.email });
  await deliver(payer);
  expect(await log()).toMatchObject([{ kind: "held", outcome: "sent" }]);
  await eraseUser(
    bed.ctx,
    await bed.ctx.db.user.findUniqueOrThrow({ where: { id: payer.userId } }),
  );
  expect(await log()).toEqual([]);
});

test("flags are resolved once, and disputes come by their deadline", async () => {
  const { organizationId, reference } = await subscriber();
  await raiseFlag(bed.ctx.db, { kind: "owed", subject: "a/b:c", message: "Look.", organizationId });
  expect((await get(`/organizations/${organizationId}`)).flags).toMatchObject([
    { key: "owed:a/b:c" },
  ]);
  const resolve = () =>
    callOperator(bed, `POST /flags/${encodeURIComponent("owed:a/b:c")}/resolve`);
  expect([(await resolve()).status, (await resolve()).status]).toEqual([200, 404]);
  expect(await get("/flags")).toEqual([]);
  expect(await get("/flags?status=closed")).toMatchObject([{ organizationId, message: "Look." }]);

  const payment = await bed.ctx.db.payment.findUniqueOrThrow({ where: { reference } });
  await transact(bed.ctx, { organizationId, actor: { type: "gateway" } }, async (books) => {
    for (const [gatewayId, status, day] of [
      ["a", "open", "09"],
      ["b", "open", "05"],
      ["c", "won", "02"],
    ]) {
      await recordDispute(books, payment, {
        gatewayId,
        status,
        amount: 30_000,
        dueAt: iso(`2027-04-${day} 09:00`),
      } as never);
    }
  });
  expect(await get("/disputes")).toMatchObject([
    { gatewayId: "b", reference, amount: 300, dueAt: iso("2027-04-05 09:00") },
    { gatewayId: "a" },
  ]);
});

test("an endpoint is added, its deliveries listed and replayed, and it is removed", async () => {
  const receiver = await startReceiver();
  onTestFinished(receiver.close);
  const { data: hook } = await callOperator(bed, "POST /webhooks", { url: receiver.url });
  await act(await billPayer(bed), "hold");
  const [{ eventId }] = await get(`/webhooks/deliveries?endpoint=${hook.id}&undelivered=true`);
  await bed.ctx.db.webhookDelivery.updateMany({ where: { eventId }, data: { attempts: 99 } });
  expect(await get(`/webhooks/deliveries?event=${eventId}`)).toMatchObject([
    { status: "given_up" },
  ]);
  const replay = (body: object) => callOperator(bed, "POST /webhooks/replays", body);
  for (const body of [{}, { undelivered: false }, { undelivered: true, endpoint: "" }]) {
    expect((await replay(body)).status).toBe(400);
  }
  expect((await replay({ event: eventId })).data).toEqual({ queued: 1 });
  expect(await get(`/webhooks/deliveries?event=${eventId}`)).toMatchObject([{ status: "waiting" }]);
  await runJob(bed.ctx, { task: "deliver_event", payload: { eventId, endpointId: hook.id } });
  expect(receiver.requests).toMatchObject([{ headers: { "webhook-id": eventId } }]);
  expect(JSON.stringify(await get("/webhooks"))).not.toContain(hook.secret);
  await callOperator(bed, `DELETE /webhooks/${hook.id}`);
  expect(await get("/webhooks")).toEqual([]);
});
