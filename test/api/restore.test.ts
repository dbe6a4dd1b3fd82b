import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { afterEach, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { freePort } from "@/cli/ports";
import { accountFor } from "@/cli/postgres/binaries";
import { clusterUrl, startCluster, stopCluster } from "@/cli/postgres/cluster";
import { COMMAND_FILE } from "@/cli/processes";
import { createLogger } from "@/lib/platform/log";
import { readSettings } from "@/lib/platform/settings";
import { createContext } from "@/lib/runtime";
import { sandboxControl } from "@/sandbox/control";
import { startSandbox } from "@/sandbox/server";
import { bedPayer } from "@/test/support/bed-payer";
import { launch } from "@/test/support/command";
import { TEST_ENV } from "@/test/support/environment";
import { createOrg } from "@/test/support/organizations";
import { createTestDatabase, removeFolder, temporaryFolder } from "@/test/support/postgres";

const DAY = 86_400_000;

let home, server, env;
beforeEach(async () => {
  [home, server] = [temporaryFolder(), await startSandbox({})];
  env = { ...TEST_ENV, ...server.env, DATA_DIR: home };
});
afterEach(() => server.close().then(() => removeFolder(home)));

const admin = (...args) => launch(["admin", ...args], env).exited;
const charges = () => sandboxControl(server.url).listTransactions({ kind: "saved_card" });

async function withContext(work) {
  const ctx = createContext(readSettings(env), createLogger("silent"));
  return work(ctx).finally(() => ctx.close());
}

const invoices = () =>
  withContext(async ({ db }) =>
    (await db.invoice.findMany({ orderBy: { number: "asc" } })).map(({ number }) => number),
  );

/** Core 10 on a card, bought long enough ago to be due. */
async function subscribe() {
  expect(await admin("audit")).toMatchObject({ code: 0 });
  await withContext(async (real) => {
    const ctx = { ...real, now: () => new Date(Date.now() - 32 * DAY) };
    const bed = { ctx, sandbox: sandboxControl(server.url), createOrg: () => createOrg(ctx) };
    await (await bedPayer(bed)).subscribe();
  });
}

/** Runs a real worker until the renewal has its invoice. */
async function renew() {
  const worker = launch(["worker"], env);
  try {
    await expect.poll(invoices).toHaveLength(2);
  } finally {
    await worker.kill();
  }
}

async function expectOneCharge(numbers) {
  expect(await charges()).toMatchObject([{ status: "success", amountMinor: 100_000 }]);
  expect(await invoices()).toEqual(numbers);
  expect(await admin("audit")).toMatchObject({ code: 0 });
}

test("a worker started at once on a copy of the database's files charges nobody twice", async () => {
  const cluster = { folder: path.join(home, "postgres"), password: "demo", throwaway: true };
  const start = async () => (env.DATABASE_URL = clusterUrl(cluster, await startCluster(cluster)));
  await start();
  try {
    await subscribe();
    await stopCluster(cluster);
    execFileSync("cp", ["-a", cluster.folder, `${home}/backup`]);
    await start();
    await renew();
    await stopCluster(cluster);
    removeFolder(cluster.folder);
    fs.renameSync(`${home}/backup`, cluster.folder);
    await start();
    await renew();
    await expectOneCharge([1, 1003]);
  } finally {
    await stopCluster(cluster);
  }
}, 180_000);

// The embedded Postgres has no pg_dump, and one cannot read a server newer than itself.
const tools = spawnSync("pg_config", ["--bindir"], { encoding: "utf8" }).stdout?.trim() ?? "";
const hasTools = ["initdb", "pg_dump"].every((name) => fs.existsSync(`${tools}/${name}`));

describe.skipIf(!hasTools)("with this machine's own Postgres", () => {
  const manual = fs.readFileSync("docs/operating/backups.md", "utf8");
  const [create] = /^createdb .*/m.exec(fs.readFileSync("docs/operating/deploying.md", "utf8"));
  const stepsOf = (heading) =>
    manual.split(`## ${heading}\n`)[1].split("```")[1].trim().split("\n").slice(1);

  test("the manual's steps work as written, with the app under its own role", async () => {
    const folder = temporaryFolder();
    const account = accountFor(folder);
    if (account.uid) fs.chownSync(folder, account.uid, account.gid);
    const options = { ...account, cwd: folder, stdio: "ignore" } as const;
    const port = String(await freePort());
    execFileSync(`${tools}/initdb`, ["-N", "-A", "trust", "-U", "postgres", folder], options);
    const postgres = spawn(
      `${tools}/postgres`,
      ["-F", "-D", folder, "-p", port, "-k", ""],
      options,
    );
    onTestFinished(async () => {
      postgres.kill("SIGQUIT");
      await once(postgres, "exit");
      removeFolder(folder);
    });

    const address = `postgres://billing@127.0.0.1:${port}`;
    const administrator = { PGHOST: "127.0.0.1", PGPORT: port, PGUSER: "postgres" };
    // Not with a blocking call: the sandbox answers from this process.
    async function shell(...lines) {
      const script = lines
        .join("\n")
        .replace("…", address)
        .replaceAll("nyota-billing", `"${process.execPath}" "${COMMAND_FILE}"`);
      const PATH = `${tools}:${process.env.PATH}`;
      const child = spawn("sh", ["-ec", script], {
        cwd: home,
        env: { ...env, ...administrator, PATH, NYOTA_PREBUILT: "1" },
        stdio: ["ignore", "ignore", "inherit"],
      });
      return (await once(child, "close"))[0];
    }
    await expect.poll(() => shell("pg_isready")).toBe(0);
    expect(await shell("createuser billing", create)).toBe(0);
    env.DATABASE_URL = `${address}/billing`;
    await subscribe();
    expect(await shell(...stepsOf("Backup"))).toBe(0);
    await renew();

    const restore = stepsOf("Restore");
    expect(await shell(...restore)).toBe(0);
    env.DATABASE_URL = `${address}/billing_restored`;
    await expectOneCharge([1, 124]);

    // Again, with the worker in place of the manual's own commands.
    expect(await shell("dropdb billing_restored", ...restore.slice(0, 2))).toBe(0);
    await renew();
    await expectOneCharge([1, 1003]);

    const careless = [
      "createdb -E UTF8 -T template0 careless",
      "pg_restore --no-owner -d careless billing.dump",
    ];
    expect(await shell(...careless)).toBe(0);
    env.DATABASE_URL = `${address}/careless`;
    const { code, stderr } = await admin("audit");
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /^The role in DATABASE_URL must own the database.*\n.*--role=ROLE`\.\n$/,
    );
  }, 180_000);
});

describe("at start-up", () => {
  beforeEach(async () => {
    const database = await createTestDatabase({ empty: true });
    env.DATABASE_URL = database.url;
    return database.drop;
  });
  const tables = () =>
    withContext(
      async ({ pool }) =>
        (await pool.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).rowCount,
    );

  test("another ENCRYPTION_KEY is refused until rotate-key has run", async () => {
    await subscribe();
    env.ENCRYPTION_KEY = "another-key";
    expect(await launch(["worker"], env).exited).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/^ENCRYPTION_KEY is not the key.*\n$/),
    });
    const rotating = { ...env, ENCRYPTION_KEY_PREVIOUS: TEST_ENV.ENCRYPTION_KEY };
    expect(await launch(["admin", "rotate-key"], rotating).exited).toMatchObject({ code: 0 });
    await renew();
    await expectOneCharge([1, 2]);
  });

  test("a production server without its key writes no demo data, and can still go live", async () => {
    const PORT = String(await freePort());
    const production = {
      PORT,
      DATA_DIR: home,
      DATABASE_URL: env.DATABASE_URL,
      APP_URL: "https://billing.example.com",
    };
    expect(
      await launch(["start"], { ...production, PAYSTACK_SECRET: "sk_live_demo" }).exited,
    ).toMatchObject({
      code: 1,
      stderr: "PAYSTACK_SECRET is not a setting. Did you mean PAYSTACK_SECRET_KEY?\n",
    });
    expect(await tables()).toBe(0);

    const keyless = launch(["start"], production);
    await keyless.waitForOutput(/Press Ctrl-C/).finally(() => keyless.kill());
    expect(keyless.logs()).toContain("no demo accounts are made");
    expect(await withContext(({ db }) => db.user.count())).toBe(0);

    const live = {
      ...production,
      ...TEST_ENV,
      PAYSTACK_SECRET_KEY: "sk_live_demo",
      PAYSTACK_BASE_URL: env.PAYSTACK_BASE_URL,
    };
    expect(await launch(["admin", "audit"], live).exited).toMatchObject({ code: 0 });
  });
});
