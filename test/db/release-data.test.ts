import { createHash } from "node:crypto";
import { SignJWT, exportJWK, generateKeyPair } from "jose";
import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { compareValues } from "@/test/release/compare-values";
import { CORRECTIONS, unexplained } from "@/test/release/corrections";
import { migrationSql } from "@/test/release/dump";
import { fileOf, readEntries, releases } from "@/test/release/files";
import { DEMO_ENV, type Installation, install } from "@/test/release/installation";
import { signIn } from "@/test/release/product";
import { ask } from "@/test/release/replies";
import { END, type Keepsakes, PASSWORD, SUBJECT, addressOf, on } from "@/test/release/story";
import { work } from "@/test/release/worker";
import { pdfPages } from "@/test/support/pdf-text";

beforeAll(() => void vi.useFakeTimers({ toFake: ["Date"], now: END }));
afterAll(() => void vi.useRealTimers());

// Each test goes on from where the one before it stopped. test/release/scenario.ts made the data.
describe.each(releases())("the data that %s stored", (release) => {
  const kept = readEntries(fileOf(release, "keepsakes.jsonl")) as Keepsakes;
  const said = readEntries(fileOf(release, "replies.jsonl"));
  const { organizations, open } = kept;
  let app: Installation;

  const read = async (name: string, path = "subscription") =>
    (await app.call(organizations[name], `GET /v1/billing/${path}`)).data;
  /** The shillings that the gateway has taken, payment by payment. */
  const charged = async (name: string) =>
    (await app.sandbox.listTransactions({ email: addressOf(name) }))
      .filter(({ paid }) => paid)
      .map(({ amountMinor }) => amountMinor / 100);
  const paidThrough = (time: string) => ({ status: "active", paidThrough: on(time).toISOString() });
  async function workAt(...times: string[]) {
    for (const time of times) {
      vi.setSystemTime(on(time));
      await work(app);
    }
  }
  async function mailedToken(name: string, kind: string) {
    const mails = await app.sandbox.listMails({ to: addressOf(name) });
    return /token=([\w-]+)/.exec(
      mails.find(({ headers }) => headers["x-nyota-notice"] === kind)!.text,
    )![1];
  }

  beforeAll(async () => {
    vi.setSystemTime(END);
    app = await install(release);
  });
  afterAll(() => app.close());

  it("was made by migrations that have not been edited since", async () => {
    const { rows } = await app.ctx.pool.query(
      "SELECT migration_name, checksum FROM _prisma_migrations",
    );
    for (const { migration_name: name, checksum } of rows) {
      expect(createHash("sha256").update(migrationSql(name)).digest("hex"), name).toBe(checksum);
    }
  });

  it("reads as it did in that release, and balances", async () => {
    const differences = compareValues(said, await ask(app, kept, Object.keys(said)));
    expect(unexplained(differences, CORRECTIONS[release]?.replies)).toEqual([]);
    expect(await app.admin("audit")).toMatchObject({ code: 0 });
  });

  it("keeps its open flags open, and its closed one closed", async () => {
    const { output } = await app.admin("audit");
    expect(output).toMatch(/dispute:\d+:open/);
    expect(output).toContain("payment_mismatch:");
    expect(output).not.toContain("refund_failed:");
  });

  it("prints an old invoice", async () => {
    const { id, number } = (await read("renewed", "invoices")).at(-1);
    const response = await app.send(organizations.renewed, `GET /v1/billing/invoices/${id}/pdf`);
    const text = (await pdfPages(new Uint8Array(await response.arrayBuffer()))).join(" ");
    for (const part of [number, "P000000001B", "1,000"]) expect(text).toContain(part);
  });

  it("lets in a password and a linked identity, but no revoked token", async () => {
    const email = addressOf("signed-in");
    await expect(signIn(app.ctx, { email, password: PASSWORD })).resolves.toBeTruthy();
    expect((await app.send({ token: kept.revokedToken }, "GET /v1/tokens")).status).toBe(401);

    const { publicKey, privateKey } = await generateKeyPair("ES256");
    const keys = [await exportJWK(publicKey)];
    app.identityProvider.answer = (reply) => void reply.end(JSON.stringify({ keys }));
    const token = await new SignJWT({
      sub: SUBJECT,
      iss: DEMO_ENV.JWT_ISSUER,
      aud: DEMO_ENV.JWT_AUDIENCE,
    })
      .setProtectedHeader({ alg: "ES256" })
      .setExpirationTime("5m")
      .sign(privateKey);
    const { data } = await app.call({ token }, "GET /v1/organizations");
    expect(data).toMatchObject([{ id: organizations.renewed.organizationId, role: "billing" }]);
  });

  it("answers a repeated request as it did the first, and takes no more money", async () => {
    const before = await app.sandbox.listTransactions();
    expect(kept.repeats).toHaveLength(4);
    for (const { name, request, body, key, reply } of kept.repeats) {
      const response = await app.send(organizations[name], request, body, {
        "idempotency-key": key,
      });
      expect(await response.json(), `${name} ${request}`).toEqual(reply);
      expect(response.headers.get("idempotent-replayed")).toBe("true");
    }
    expect(await app.sandbox.listTransactions()).toEqual(before);
  });

  it("sends its queued mail, of every kind", async () => {
    await work(app);
    const mails = await app.sandbox.listMails({ limit: 200 });
    const sent = mails.map(({ to, headers }) => `${to} ${headers["x-nyota-notice"]}`);
    const copies = (list: string[], mail: string) => list.filter((each) => each === mail).length;
    expect(kept.mails.filter((mail) => copies(sent, mail) < copies(kept.mails, mail))).toEqual([]);
    expect(new Set(kept.mails.map((mail) => mail.split(" ")[1])).size).toBeGreaterThanOrEqual(12);
    for (const { text } of mails) expect(text).not.toMatch(/undefined|NaN|Invalid Date|\[object/);
  });

  it("runs its other queued jobs", async () => {
    const webhook = new Webhook(kept.webhookSecret);
    const delivered = app.endpoint.requests.map(
      ({ body, headers }) => (webhook.verify(body, headers) as any).id,
    );
    expect(kept.undelivered).not.toEqual([]);
    expect(delivered).toEqual(expect.arrayContaining(kept.undelivered));
    expect(await app.sandbox.listCalls({ operation: "deactivate" })).toMatchObject([
      { status: 200 },
    ]);
    // Nothing but the stored webhook can have settled this yet.
    expect(await read("webhook")).toMatchObject(paidThrough("12-10 10:00"));
  });

  it("honours the links of an invitation and a password reset", async () => {
    const browser = { cookie: kept.cookie, origin: DEMO_ENV.APP_URL };
    const invitation = { token: await mailedToken("signed-in", "invitation") };
    const { data } = await app.call({}, "POST /v1/invitations/accept", invitation, browser);
    expect(data).toMatchObject({ id: organizations.renewed.organizationId, role: "admin" });

    const token = await mailedToken("yearly", "password_reset");
    await app.call({}, "POST /v1/password-resets/confirm", { token, password: PASSWORD });
    await expect(
      signIn(app.ctx, { email: addressOf("yearly"), password: PASSWORD }),
    ).resolves.toBeTruthy();
  });

  it("settles its open payments, each once", async () => {
    await app.sandbox.approvePrompt({ reference: open.prompted });
    for (const name of ["checkout", "challenged", "charging"]) {
      await app.sandbox.payCheckout({ checkout: open[name] });
    }
    const { checkoutUrl } = await read("peso", `payments/${open.peso}`);
    await app.sandbox.payCheckout({ checkout: checkoutUrl });
    await workAt("11-10 10:00", "11-10 10:03", "11-10 10:06");

    expect(await read("checkout")).toMatchObject({
      plan: "growth",
      seats: 20,
      ...paidThrough("12-10 10:00"),
    });
    expect(await read("charging")).toMatchObject({
      plan: "growth",
      seats: 20,
      ...paidThrough("11-20 09:00"),
    });
    expect(await read("peso")).toMatchObject(paidThrough("12-20 09:00"));
    const renewals = { prompted: "09:59", challenged: "09:30", "in-doubt": "09:54:50" };
    for (const [name, time] of Object.entries(renewals)) {
      expect(await read(name), name).toMatchObject({
        ...paidThrough(`12-10 ${time}`),
        creditBalance: 0,
      });
      expect(await charged(name), name).toEqual([1000, 1000]);
    }
  });

  it("finishes its open refunds", async () => {
    await workAt("11-10 10:30");
    for (const name of ["refunding", "refund-unknown"]) {
      expect(await read(name, "payments"), name).toMatchObject([{ refundedAmount: 400 }]);
      expect(await read(name, "invoices"), name).toMatchObject([
        { kind: "credit_note" },
        { kind: "invoice" },
      ]);
      // 400 of 1,000 is 12 of 30 days.
      expect(await read(name), name).toMatchObject(paidThrough("11-28 10:00"));
    }
  });

  it("renews on its saved cards what is due, and nothing else", async () => {
    await workAt("11-10 20:00", "11-20 09:00", "11-24 08:00", "12-01 09:00");
    // 52 seats at 80, with 2 carried and 300 of credit.
    expect(await charged("carried")).toEqual([4080, 300, 3862]);
    expect(await charged("scheduled")).toEqual([3000, 500]);
    expect(await read("scheduled")).toMatchObject({
      plan: "core",
      seats: 5,
      ...paidThrough("12-20 09:00"),
    });
    // The organization "renewed" pays under its billing address.
    expect(await charged("accounts")).toEqual([1000, 1000, 250, 3000, 3000, 3000]);
    expect(await charged("paid-ahead")).toEqual([1000, 1000]);
    expect(await charged("held")).toEqual([1000, 1000]);
    expect(await charged("cancelling")).toEqual([1000]);
    expect(await read("cancelling")).toMatchObject({ status: "cancelled" });
    expect(await read("trial")).toMatchObject({
      status: expect.stringMatching(/past_due|suspended/),
    });
  });

  it("keeps a test clock, and the day of the month that a subscription began on", async () => {
    const clock = { now: "2027-02-28T09:00:00+03:00" };
    const { data } = await app.call(
      organizations["test-clock"],
      "POST /v1/billing/test-clock",
      clock,
    );
    expect(data.paidThrough).toBe("2027-03-31T06:00:00.000Z");
  });

  it("still balances after all that", async () => {
    expect(await app.admin("audit")).toMatchObject({
      code: 0,
      output: expect.stringContaining("books balance"),
    });
  });
});
