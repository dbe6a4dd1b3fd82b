import { request } from "node:http";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { freePort } from "@/cli/ports";
import { createKey } from "@/lib/identity/staff/keys";
import { sharedApp } from "@/test/support/app";
import { launch } from "@/test/support/command";

// The built web server answers the API itself. Under `npm run dev`, Next's route handlers do.

const FRONT_END = "https://front.example.com";
const servers = [];
let direct, throughNext, member, serviceKey, invoiceId, organizationId;

async function startWeb(settings = {}) {
  const PORT = String(await freePort());
  const web = launch(["web"], {
    ...sharedApp().env,
    PORT,
    ALLOWED_ORIGINS: FRONT_END,
    ...settings,
  });
  servers.push(web);
  await web.waitUntilReady();
  return Number(PORT);
}

beforeAll(async () => {
  const app = sharedApp();
  [direct, throughNext] = await Promise.all([startWeb(), startWeb({ NYOTA_SUPERVISED: "dev" })]);
  const org = await app.createOrg();
  organizationId = org.organizationId;
  member = { authorization: `Bearer ${org.token}`, "x-organization-id": organizationId };
  serviceKey = (await createKey(app.ctx, { name: "Doors", scope: "entitlements" })).key;
  await org.api.post("/v1/billing/test-clock", { now: "2027-01-10T09:00:00Z" });
  const { reference } = (await org.api.post("/v1/billing/pay", { method: "card", amount: 500 }))
    .body;
  await app.sandbox.payCheckout({ checkout: reference });
  invoiceId = await vi.waitFor(
    async () => (await org.api.get("/v1/billing/invoices")).body.data[0].id,
    { timeout: 30_000 },
  );
});

afterAll(() => Promise.all(servers.map((web) => web.kill())));

/** Not `fetch`, which would tidy the path and refuse some verbs. */
function ask(port, { method = "GET", path, headers, chunks = [] }) {
  return new Promise((resolve, reject) => {
    const sent = { "x-request-id": "same-for-both", ...headers };
    const call = request({ host: "127.0.0.1", port, method, path, headers: sent, agent: false });
    call.on("error", reject).on("response", async (reply) => {
      const body = Buffer.concat(await reply.toArray()).toString("latin1");
      resolve({ status: reply.statusCode, headers: comparable(reply.headers), body });
    });
    for (const chunk of chunks) call.write(chunk);
    call.end();
  });
}

/** Without the time, the framing, and what Next adds to `Vary` for its own router and compression. */
function comparable({
  date,
  "content-length": length,
  "transfer-encoding": chunked,
  vary = "",
  ...headers
}) {
  const own = vary.split(", ").filter((name) => !/^(rsc$|next-|Accept-Encoding$|$)/.test(name));
  return { ...headers, vary: own };
}

const post = (path, ...chunks) => ({ method: "POST", path, headers: member, chunks });

test.each([
  ["a read", 200, () => ({ path: "/v1/billing/subscription", headers: member })],
  ["a HEAD", 200, () => ({ method: "HEAD", path: "/v1/billing/methods", headers: member })],
  ["a write", 200, () => post("/v1/billing/test-clock", '{"now":', '"2027-01-10T09:00:00Z"}')],
  ["a stream", 200, () => ({ path: "/v1/billing/payments.csv", headers: member })],
  ["a PDF", 200, () => ({ path: `/v1/billing/invoices/${invoiceId}/pdf`, headers: member })],
  [
    "a service key's read",
    200,
    () => ({
      path: `/v1/operator/entitlements/${organizationId}`,
      headers: { authorization: `Bearer ${serviceKey}` },
    }),
  ],
  [
    "another origin's read",
    200,
    () => ({ path: "/v1/billing/methods", headers: { ...member, origin: FRONT_END } }),
  ],
  [
    "a preflight",
    204,
    () => ({
      method: "OPTIONS",
      path: "/v1/billing/pay",
      headers: { origin: FRONT_END, "access-control-request-method": "POST" },
    }),
  ],
  ["a path with dots", 200, () => ({ path: "/v1/x/../billing/methods", headers: member })],
  ["a whole address", 200, () => ({ path: "http://127.0.0.1/v1/billing/methods", headers: member })],
  ["a last slash", 308, () => ({ path: "/v1/billing/methods/", headers: member })],
  ["a stranger", 401, () => ({ path: "/v1/billing/methods" })],
  [
    "a stranger under /api/v1",
    401,
    () => ({ method: "POST", path: "/api/v1/maya/create-subscription-checkout" }),
  ],
  ["a stranger at /metrics", 401, () => ({ path: "/metrics" })],
  ["an unknown path", 404, () => ({ path: "/v1/no-such-route" })],
  ["the bare prefix", 404, () => ({ path: "/api/v1" })],
  ["broken percent-encoding", 404, () => ({ path: "/v1/billing/payments/%E0", headers: member })],
  ["a wrong verb", 405, () => ({ method: "PUT", path: "/v1/billing/methods" })],
  ["TRACE", 405, () => ({ method: "TRACE", path: "/v1/billing/methods" })],
  ["broken JSON", 400, () => post("/v1/billing/pay", "{")],
  ["a body that grows too large", 413, () => post("/v1/billing/pay", " ".repeat(70_000))],
])("both doors give the same reply and headers to %s", async (_, status, call) => {
  const reply = await ask(direct, call());
  expect(reply.status).toBe(status);
  expect(reply.headers["x-content-type-options"]).toBe("nosniff");
  const other = await ask(throughNext, call());
  // Next makes this redirect for both, with a page's policy, whose nonce is new each time.
  if (status === 308) expect(other.headers.location).toBe(reply.headers.location);
  else expect(other).toEqual(reply);
});

test("an export is compressed only for a caller who takes gzip", async () => {
  const exported = (encoding) =>
    ask(direct, {
      path: "/v1/billing/payments.csv",
      headers: { ...member, "accept-encoding": encoding },
    });
  const plain = await exported("gzip;q=0, identity");
  expect(plain.headers["content-encoding"]).toBeUndefined();
  const zipped = await exported("br, gzip;q=0.5");
  expect(zipped.headers["content-encoding"]).toBe("gzip");
  expect(gunzipSync(Buffer.from(zipped.body, "latin1")).toString("latin1")).toBe(plain.body);
});
