// Proves that the tarball and the git URL each install into an empty folder and take a payment.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { progress, ROOT } from "./run.mjs";

const COMMAND = "node_modules/.bin/nyota-billing";
const PATIENCE_MS = 120_000;

const scratch = fs.mkdtempSync(path.join(tmpdir(), "nyota install "));
const running = new Set();

const execute = async (file, args, options) =>
  (await promisify(execFile)(file, args, { maxBuffer: Infinity, ...options })).stdout;

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function until(what, check) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100)) {
    if (await check()) return;
  }
  assert.fail(`Gave up waiting for ${what}`);
}

/** An installed copy. It is given no settings but a port, so it runs on the sandbox. */
function installation(cwd, port) {
  const options = { cwd, env: { PATH: process.env.PATH, PORT: String(port), DEMO_CUSTOMERS: "0" } };
  const command = path.join(cwd, COMMAND);
  return {
    url: `http://127.0.0.1:${port}`,
    folder: path.join(cwd, "node_modules/nyota-billing"),
    admin: (...args) => execute(command, ["admin", ...args], options),
    async serve(name, readyText) {
      const child = spawn(command, [name], options);
      running.add(child);
      let output = "";
      for (const stream of [child.stdout, child.stderr])
        stream.on("data", (text) => (output += text));
      await until(`${name} to be ready`, () => {
        assert.equal(child.exitCode, null, `${name} ended:\n${output}`);
        return output.includes(readyText);
      });
    },
  };
}

async function stopAll() {
  const children = [...running].filter((child) => child.exitCode === null);
  running.clear();
  return Promise.all(children.map((child) => child.kill() && once(child, "exit")));
}

async function call(url, body, { token, organizationId } = {}) {
  const response = await fetch(url, {
    method: body ? "POST" : "GET",
    body: JSON.stringify(body),
    headers: {
      "content-type": "application/json",
      ...(token && { authorization: `Bearer ${token}`, "x-organization-id": organizationId }),
    },
  });
  const start = (await response.clone().text()).slice(0, 300);
  assert.ok(response.ok, `${url} answered ${response.status}: ${start}`);
  return response;
}

async function hasPlan(app, org) {
  const { data } = await (await call(`${app.url}/v1/billing/subscription`, undefined, org)).json();
  return data.status === "active" && data.plan === "core" && data.seats === 10;
}

/** Nothing here asks after the payment, so only the webhook and the worker can settle it. */
async function buyPlan(app, owner) {
  const org = JSON.parse(
    await app.admin("create-org", "--name", "Install check", "--owner", owner),
  );
  const metadata = { type: "mail_subscription", plan: "core", seats: 10, billingCycle: "monthly" };
  const started = await call(`${app.url}/v1/billing/pay`, { method: "card", metadata }, org);
  const { checkoutUrl, reference } = await started.json();
  await call(new URL("/control/pay-checkout", checkoutUrl), { checkout: reference });
  await until("the plan to be active", () => hasPlan(app, org));
  return org;
}

async function checkPages(app) {
  const html = await (await call(`${app.url}/billing`)).text();
  const assets = html.match(/\/_next\/static\/[^"\\]+\.(css|js)/g);
  assert.ok(assets, "The page names no scripts or styles");
  for (const asset of new Set(assets)) await call(app.url + asset);
  const media = path.join(app.folder, ".next/static/media");
  const viewer = fs.readdirSync(media).find((name) => name.startsWith("scalar."));
  await call(`${app.url}/docs`);
  await call(`${app.url}/_next/static/media/${viewer}`);
}

/** Drawing one needs fonts, which must have come with the package. */
async function checkInvoice(app, org) {
  const invoices = `${app.url}/v1/billing/invoices`;
  const { data } = await (await call(invoices, undefined, org)).json();
  const pdf = await call(`${invoices}/${data[0].id}/pdf`, undefined, org);
  assert.match(await pdf.text(), /^%PDF-/);
}

async function check(name, spec, flags) {
  const cwd = path.join(scratch, name);
  fs.mkdirSync(cwd);
  fs.writeFileSync(path.join(cwd, "package.json"), "{}");
  const install = () =>
    execute("npm", ["install", "--no-audit", "--prefix", cwd, ...flags, spec], { cwd });
  const app = installation(cwd, await freePort());

  progress(`${name}: installing`);
  await install();
  await app.serve("start", "is ready at");
  await checkPages(app);
  const org = await buyPlan(app, "first@example.com");
  await checkInvoice(app, org);
  assert.deepEqual(await stopAll(), [[0, null]]);

  progress(`${name}: bought a plan under "start"; reinstalling`);
  fs.rmSync(path.join(cwd, "node_modules"), { recursive: true });
  await install();
  await app.serve("web", "Web is listening");
  await app.serve("worker", "Worker is running");
  assert.ok(await hasPlan(app, org), "The plan did not survive the reinstall");
  await buyPlan(app, "second@example.com");
  await stopAll();
  await app.admin("audit");
  progress(
    `${name}: kept its data, bought another under "web" and "worker", and the books balance`,
  );
}

try {
  progress("Packing");
  await execute("npm", ["pack", "--pack-destination", scratch], { cwd: ROOT });
  await check("tarball", path.join(scratch, fs.readdirSync(scratch)[0]), ["--ignore-scripts"]);
  await check("git", `git+${pathToFileURL(ROOT).href}`, []);
} finally {
  await stopAll();
  fs.rmSync(scratch, { recursive: true, force: true });
}
