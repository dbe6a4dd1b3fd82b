import { afterAll, beforeAll, expect, test } from "vitest";
import { foldCounts } from "@/lib/reports/metrics/counts";
import { cardSubscriber, newPayer, target, terms } from "@/test/support/payer";
import { startReceiver } from "@/test/support/receiver";
import { type Stack, startStack } from "@/test/support/stack";

// One stack, in this order: the counts start from nothing, and the last test reads all the logs.

let stack: Stack;
beforeAll(
  async () => void (stack = await startStack({ ownPostgres: true, env: { LOG_LEVEL: "trace" } })),
);
afterAll(() => stack.close());

/** The sum of the series that have this name and all these labels. */
async function metric(name: string, ...labels: string[]) {
  const { text } = await stack.client({ token: stack.env.METRICS_TOKEN }).get("/metrics");
  return text
    .split("\n")
    .filter(
      (line) => line.split(/[{ ]/)[0] === name && labels.every((label) => line.includes(label)),
    )
    .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

test("metrics take their own token and no other", async () => {
  const { token } = await stack.createOrg();
  for (const wrong of [undefined, token, stack.env.METRICS_TOKEN?.slice(0, -1)]) {
    expect((await stack.client({ token: wrong }).get("/metrics")).status).toBe(401);
  }
});

test("metrics count outcomes, open payments, flags, jobs and the gateway calls of web and worker", async () => {
  const { db, pool } = stack.ctx;
  const payer = await newPayer(stack);
  await payer.payByCard({ amount: 100 });
  await payer.payByCard({ amount: 200 });
  const prompt = { method: "mobile_money", phone: "0712345678", amount: 100 };
  await payer.post("pay", prompt);
  await payer.answerPrompt("decline");
  const { reference } = (await payer.post("pay", prompt)).body;
  await db.payment.update({
    where: { reference },
    data: { openedAt: new Date(Date.now() - 100_000) },
  });
  await db.flag.create({ data: { key: "test", kind: "test", message: "Look at this." } });
  await pool.query("SELECT graphile_worker.add_job('nobody_runs_this') FROM generate_series(1, 3)");
  await foldCounts(stack.ctx);

  expect(
    await metric("nyota_payments_total", 'outcome="paid"', 'flow="checkout"', 'currency="KES"'),
  ).toBe(2);
  expect(await metric("nyota_payments_total", 'outcome="declined"', 'flow="prompt"')).toBe(1);
  expect(await metric("nyota_payments_total")).toBe(3);
  expect(await metric("nyota_unresolved_payments")).toBe(1);
  expect(await metric("nyota_oldest_unresolved_payment_seconds", "prompt")).toBeGreaterThanOrEqual(
    100,
  );
  expect(await metric("nyota_open_flags")).toBe(1);
  expect(await metric("nyota_queue_jobs", "nobody_runs_this", '"due"')).toBe(3);
  expect(await metric("nyota_workers")).toBe(1);

  // Nobody reads the open prompt, so it is the worker alone that asks the gateway about it.
  await stack.sandbox.approvePrompt({ reference });
  await expect.poll(() => metric("nyota_unresolved_payments")).toBe(0);
  const uncounted = async () =>
    (await stack.sandbox.listCalls({})).length -
    (await metric("nyota_gateway_call_seconds_bucket", 'le="+Inf"'));
  await expect.poll(uncounted).toBe(0);
});

test("a payment succeeds while the mail server is down, and its receipt follows once", async () => {
  const payer = await newPayer(stack);
  await stack.sandbox.setMailServer({ up: false });
  await payer.payByCard({ metadata: terms("core", 10) });
  expect(await payer.subscription()).toMatchObject({ plan: "core", hasAccess: true });
  await expect.poll(() => metric("nyota_queue_jobs", "send_mail", "retrying")).toBeGreaterThan(0);
  expect(await stack.sandbox.listMails({ to: payer.email })).toEqual([]);

  await stack.sandbox.setMailServer({ up: true });
  expect(await payer.mails()).toEqual(["receipt"]);
});

test("without Postgres requests get 503, and web and worker recover when it returns", async () => {
  const payer = await newPayer(stack);
  const { reference } = (await payer.post("pay", { method: "card", metadata: terms("core", 10) }))
    .body;
  await stack.postgres!.stop();

  await stack.sandbox.payCheckout({ checkout: reference });
  for (const reply of [
    await payer.api.get("/v1/billing/methods"),
    await payer.post("pay", { method: "card", amount: 100 }, "key"),
  ]) {
    expect([reply.status, reply.body.code, reply.headers.get("retry-after")]).toEqual([
      503,
      "service_unavailable",
      "5",
    ]);
  }
  expect((await payer.api.get("/api/v1/subscription/my-payments")).body.statusCode).toBe(503);
  expect((await payer.api.get("/api/health")).status).toBe(503);
  expect((await payer.api.get("/api/health/live")).status).toBe(200);

  await stack.postgres!.start();
  await expect.poll(async () => (await payer.api.get("/api/health")).status).toBe(200);
  await expect.poll(async () => (await payer.subscription()).plan).toBe("core");
  expect(await payer.mails()).toEqual(["receipt"]);
});

async function everyRow() {
  const { pool } = stack.ctx;
  const tables = await pool.query(
    "SELECT schemaname || '.' || tablename AS name FROM pg_tables WHERE schemaname IN ('public', 'graphile_worker')",
  );
  const { rows } = await pool.query(
    tables.rows.map(({ name }) => `SELECT t::text FROM ${name} t`).join(" UNION ALL "),
  );
  return rows.map(({ t }) => t).join("\n");
}

test("no secret is in the logs, or in the database as plain text", async () => {
  const receiver = await startReceiver();
  const { secret } = JSON.parse((await stack.admin("webhooks", "add", receiver.url)).stdout);
  const payer = await cardSubscriber(stack);
  const upgrade = await payer.post(
    "upgrade",
    { ...target("growth", 20), paymentMethodId: payer.cardId },
    "key",
  );
  expect(upgrade.status).toBe(200);
  await stack.sandbox.flushWebhooks({ email: payer.email });
  await expect.poll(() => receiver.requests.length).toBe(6);
  await receiver.close();

  // The link is read from the database while its mail waits, and after the log has told of that.
  await stack.sandbox.setMailServer({ up: false, to: payer.email });
  await stack.client().post("/v1/password-resets", { email: payer.email });
  await expect.poll(() => metric("nyota_queue_jobs", "send_mail", "retrying")).toBeGreaterThan(0);
  const whileWaiting = await everyRow();
  await stack.sandbox.setMailServer({ up: true, to: payer.email });
  const resetMail = async () =>
    (await stack.sandbox.listMails({ to: payer.email })).find(({ subject }) =>
      subject.includes("password"),
    );
  await expect.poll(resetMail).toBeDefined();
  const link = new URL(/http\S+/.exec((await resetMail())!.text)![0]);
  const token = link.searchParams.get("token")!;
  const password = "a new and secret password";
  await stack.client().get(link.pathname + link.search);
  expect(
    (await stack.client().post("/v1/password-resets/confirm", { token, password })).status,
  ).toBe(200);

  const [card] = await stack.sandbox.listCards({ email: payer.email });
  const settings = Object.entries(stack.env).filter(([name]) =>
    /SECRET|TOKEN|ENCRYPTION/.test(name),
  );
  const secrets = {
    secret: secret.slice("whsec_".length),
    token,
    password,
    apiToken: payer.token,
    card: card!.code,
    ...Object.fromEntries(settings),
  };
  const sent = receiver.requests.map(({ body }) => body).join();
  const kept = [stack.logs(), whileWaiting, await everyRow(), sent].join("\n");
  expect(kept).toContain(upgrade.body.reference);
  expect(Object.entries(secrets).filter(([, value]) => !value || kept.includes(value))).toEqual([]);
});

test("every line of the logs is JSON, and each request has an id", async () => {
  const given = await stack
    .client()
    .get("/v1/billing/methods", { "x-request-id": "from-the-proxy" });
  const made = await stack.client().get("/v1/billing/methods");
  const lines = () => stack.logs().trim().split("\n");
  await expect.poll(stack.logs).toContain(made.headers.get("x-request-id"));

  expect(lines().filter((line) => !line.startsWith("{"))).toEqual([]);
  const requests = lines()
    .map((line) => JSON.parse(line))
    .filter(({ msg }) => msg === "request");
  expect(requests.filter(({ requestId }) => !requestId)).toEqual([]);
  expect(given.headers.get("x-request-id")).toBe("from-the-proxy");
  expect(requests).toContainEqual(
    expect.objectContaining({
      requestId: "from-the-proxy",
      route: "/v1/billing/methods",
      status: 401,
    }),
  );
});
