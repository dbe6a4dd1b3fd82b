import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { adminProgram } from "@/cli/admin";
import { createDispatch } from "@/lib/api/http/dispatch";
import { fetchDoor } from "@/lib/api/http/fetch-door";
import { route } from "@/lib/api/http/route";
import { fields, messageReply } from "@/lib/contract/fields";
import { eraseUser } from "@/lib/privacy/erase";
import { addStaff, callOperator, serviceKey, staffCookie } from "@/test/support/operator";
import { uniqueEmail } from "@/test/support/organizations";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
let admin: Awaited<ReturnType<typeof addStaff>>;
beforeAll(async () => void (bed = await createTestBed()));
beforeEach(async () => void (admin = await addStaff(bed.ctx)));
afterAll(() => bed.close());

const entries = async (query = "") => (await callOperator(bed, `GET /log?${query}`)).data;
const newKey = (name: string, headers = {}) =>
  callOperator(bed, "POST /keys", { name, scope: "read" }, { ...admin.browser, ...headers });

async function command(...args: string[]): Promise<any> {
  let printed: unknown;
  await adminProgram(async (action) => void (printed = await action(bed.ctx))).parseAsync(args, {
    from: "user",
  });
  return printed;
}

test("holds who, what, why and the outcome, and can be filtered", async () => {
  bed.setNow("2027-04-30T23:59:00Z");
  const { browser, userId, email } = await addStaff(bed.ctx);
  const { data } = await callOperator(
    bed,
    "POST /keys",
    { name: "Mail", scope: "read", reason: "For the mail service" },
    browser,
  );
  await callOperator(bed, `DELETE /keys/${data.id}`, { reason: "100% leaked" }, browser);
  await callOperator(bed, `DELETE /keys/${data.id}?reason=Again`, undefined, browser);
  const by = { type: "staff", id: userId, name: email };
  expect(await entries(`byId=${userId}`)).toMatchObject([
    { by, reason: "Again", outcome: "refused", code: "not_found" },
    { by, reason: "100% leaked", outcome: "done", input: { id: data.id, name: "Mail" } },
    {
      by,
      reason: "For the mail service",
      action: "POST /v1/operator/keys",
      createdAt: "2027-04-30T23:59:00.000Z",
    },
  ]);
  const counts = {
    [`search=${email.toUpperCase()}`]: 3,
    "search=%25": 1,
    "outcome=refused": 1,
    "by=key": 0,
    "to=2027-04-30": 3,
    "to=2027-04-29": 0,
    "from=2027-05-01": 0,
    "limit=2&page=2": 1,
  };
  for (const [query, count] of Object.entries(counts)) {
    expect(await entries(`byId=${userId}&${query}`), query).toHaveLength(count);
  }
});

test("cannot be changed", async () => {
  await newKey("Any");
  for (const sql of [
    "UPDATE actions SET reason = ''",
    "DELETE FROM actions",
    "TRUNCATE actions CASCADE",
    "UPDATE action_outcomes SET outcome = 'done'",
    "DELETE FROM action_outcomes",
    "UPDATE action_addresses SET email = email || 'x'",
  ]) {
    await expect(bed.ctx.pool.query(sql), sql).rejects.toThrow("append-only");
  }
});

test("what cannot be logged is not done", async () => {
  await bed.ctx.pool.query("ALTER TABLE actions ADD CONSTRAINT is_full CHECK (false) NOT VALID");
  expect((await newKey("Unlogged")).status).toBe(500);
  await expect(command("create-key", "--name", "Unlogged", "--scope", "read")).rejects.toThrow();
  await bed.ctx.pool.query("ALTER TABLE actions DROP CONSTRAINT is_full");
  expect(await bed.ctx.db.serviceKey.count({ where: { name: "Unlogged" } })).toBe(0);
});

test("a command is logged with its customer, who learns only that the operator acted", async () => {
  const { organizationId } = await bed.createOrg();
  await command("trial", organizationId, "--days", "10", "--reason", "Asked nicely");
  await command("org", organizationId);
  expect(await entries(`organizationId=${organizationId}`)).toMatchObject([
    {
      by: { type: "command" },
      action: "admin trial",
      input: { days: 10 },
      reason: "Asked nicely",
      outcome: "done",
    },
  ]);
  const last = await bed.ctx.db.event.findFirst({
    where: { organizationId },
    orderBy: { id: "desc" },
  });
  expect(last?.actor).toEqual({ type: "operator" });
  expect(Object.keys(await command("create-key", "--name", "A", "--scope", "write"))).toEqual([
    "id",
    "key",
  ]);
});

test("repeats with one Idempotency-Key act once, and no secret is stored as it is", async () => {
  const keyed = { "idempotency-key": "first" };
  const [one, two] = await Promise.all([newKey("Once", keyed), newKey("Once", keyed)]);
  expect([one.status, two]).toEqual([201, one]);
  expect(await entries(`byId=${admin.userId}`)).toHaveLength(1);
  expect((await newKey("Other", keyed)).code).toBe("idempotency_key_reused");
  const ofAnother = await newKey("Once", { ...keyed, ...(await staffCookie(bed.ctx)) });
  expect(ofAnother.data.key).not.toBe(one.data.key);

  await callOperator(
    bed,
    "POST /me/authenticator",
    { currentPassword: "a mistyped password" },
    admin.browser,
  );
  const { db } = bed.ctx;
  const stored = JSON.stringify([
    await db.idempotencyKey.findMany(),
    await db.action.findMany(),
    await db.serviceKey.findMany(),
  ]);
  expect(stored).not.toContain(one.data.key);
  expect(stored).not.toContain("a mistyped password");
});

test("a refusal frees its Idempotency-Key", async () => {
  const who = { ...admin.browser, "idempotency-key": "second" };
  expect((await callOperator(bed, "DELETE /keys/none", undefined, who)).status).toBe(404);
  expect((await newKey("After", who)).status).toBe(201);
});

test("work that broke off is never run again under its key", async () => {
  let runs = 0;
  const handle = async () => Promise.reject(new Error(`Run ${++runs} broke off.`));
  const path = "/v1/operator/breaks";
  const dispatch = fetchDoor(
    createDispatch([
      route({
        method: "POST",
        path,
        summary: "Break off",
        access: "operator:support",
        body: fields({}),
        reply: messageReply,
        handle,
      }),
    ]),
  );
  const headers = { ...(await serviceKey(bed.ctx)), "idempotency-key": "third" };
  const call = async () =>
    (
      await (
        await dispatch(
          bed.ctx,
          new Request(bed.ctx.settings.appUrl + path, { method: "POST", headers }),
        )
      ).json()
    ).code;
  expect([await call(), await call(), runs]).toEqual(["internal_error", "request_in_progress", 1]);
  expect(await entries("search=break+off")).toMatchObject([
    { by: { type: "key", name: "Test key" }, outcome: "failed" },
  ]);
});

test("erasing a person takes their addresses out, and leaves the entries", async () => {
  const { db } = bed.ctx;
  await newKey("Theirs");
  const email = uniqueEmail();
  const user = await db.user.update({ where: { id: admin.userId }, data: { email } });
  await command(
    "set-staff-role",
    "--email",
    email,
    "--role",
    "viewer",
    "--reason",
    `Asked by ${email}.`,
  );
  await eraseUser(bed.ctx, user);
  expect((await entries()).slice(0, 2)).toMatchObject([
    { input: { email: "(erased)" }, reason: "Asked by (erased)." },
    { by: { id: user.id, name: "(erased)" }, input: { name: "Theirs" } },
  ]);
  const stored = JSON.stringify([await db.action.findMany(), await db.actionAddress.findMany()]);
  for (const address of [email, admin.email]) expect(stored).not.toContain(address);
  expect(await db.staff.count({ where: { userId: user.id } })).toBe(0);
});
