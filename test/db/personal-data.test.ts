import { afterAll, beforeAll, expect, test } from "vitest";
import { requireUser } from "@/lib/identity/users";
import { addDays } from "@/lib/pricing/calendar";
import { eraseUser } from "@/lib/privacy/erase";
import { exportUser } from "@/lib/privacy/export";
import { sessionCookie } from "@/test/support/accounts";
import { bedPayer } from "@/test/support/bed-payer";
import { closeAudited } from "@/test/support/close-audited";
import { queuedMails } from "@/test/support/people";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { bearer, callApi } from "../support/call-api";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ now: "2027-04-01T06:00:00Z" })));
afterAll(() => closeAudited(bed));

/** An owner who has paid by card, signed in, and left their address in a few more places. */
async function person() {
  const payer = await bedPayer(bed);
  const { email, organizationId, userId } = payer;
  const browser = {
    cookie: await sessionCookie(bed.ctx, userId),
    "x-organization-id": organizationId,
  };
  await callApi(bed.ctx, browser, "PUT /v1/billing/details", { billingEmail: email });
  await payer.subscribe();
  await callApi(bed.ctx, browser, "POST /v1/tokens", { name: "Script" });
  const other = await bed.createOrg();
  const asOther = { ...bearer(other.token), "x-organization-id": other.organizationId };
  await callApi(bed.ctx, asOther, "POST /v1/invitations", { email, role: "billing" });
  await callApi(bed.ctx, asOther, "PUT /v1/billing/details", { copyEmails: [email] });
  const join = (role: "owner" | "billing") =>
    bed.ctx.db.membership.upsert({
      where: { userId_organizationId: { userId: other.userId, organizationId } },
      create: { userId: other.userId, organizationId, role },
      update: { role },
    });
  return { ...payer, join, user: await requireUser(bed.ctx, email) };
}

/** Looks through every table, so that one which is added later is not forgotten. */
async function tablesHolding(text: string) {
  const { pool } = bed.ctx;
  const { rows } = await pool.query(
    "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' ORDER BY 1",
  );
  const holding: string[] = [];
  for (const { name } of rows) {
    const found = await pool.query(`SELECT FROM ${name} t WHERE strpos(t::text, $1) > 0`, [text]);
    if (found.rowCount) holding.push(name);
  }
  return holding;
}

test("an export has the person's records, and no secret", async () => {
  const { user, email, organizationId } = await person();
  const exported = await exportUser(bed.ctx, user);
  expect(exported).toMatchObject({
    account: { email, hasPassword: false },
    memberships: [{ role: "owner", organization: { id: organizationId } }],
    sessions: [{ browser: "Firefox on Linux" }],
    tokens: [{}, {}],
    invitations: [{ role: "billing" }],
    getsBillingMailOf: [{}, {}],
    paymentMethods: [{ last4: expect.any(String) }],
    payments: [{ amount: 1000 }],
    invoices: [{ number: expect.stringMatching(/^INV-/) }],
    events: expect.arrayContaining([expect.objectContaining({ type: "invitation.created" })]),
  });
  expect(JSON.stringify(exported)).not.toMatch(/hash|encrypted/i);
});

test("an organization that goes on keeps its card, which still renews", async () => {
  const { user, email, join, organizationId, catchUp, cardCharges } = await person();
  await join("billing");
  await expect(eraseUser(bed.ctx, user)).rejects.toThrow(`${organizationId} has no other owner`);
  await join("owner");
  expect(await eraseUser(bed.ctx, user)).toEqual({ leaves: [organizationId], closes: [] });
  expect(await tablesHolding(email)).toEqual(["invoices", "payment_methods"]);
  bed.setNow(addDays(bed.ctx.now(), 31));
  await catchUp();
  expect(await cardCharges()).toMatchObject([{ paid: true }]);
});

test("a lone owner is erased once the subscription has ended, and only the invoices name them", async () => {
  const { user, email, organizationId, call, catchUp } = await person();
  await expect(eraseUser(bed.ctx, user)).rejects.toThrow(/Nothing was erased.*has a subscription/);
  expect((await call("cancel", {})).status).toBe(200);
  bed.setNow(addDays(bed.ctx.now(), 32));
  await catchUp();
  const books = () =>
    Promise.all([bed.ctx.db.invoice.findMany(), bed.ctx.db.ledgerEntry.findMany()]);
  const before = await books();

  expect(await eraseUser(bed.ctx, user)).toEqual({ leaves: [], closes: [organizationId] });
  expect(await tablesHolding(email)).toEqual(["invoices"]);
  expect(await queuedMails(bed.ctx, email)).toEqual([]);
  expect(await books()).toEqual(before);
  expect((await call("subscription")).status).toBe(401);
  const where = { organizationId, encryptedToken: { not: null } };
  expect(await bed.ctx.db.paymentMethod.count({ where })).toBe(0);
  const again = { email, password: "lantern gravel orbit" };
  expect((await callApi(bed.ctx, {}, "POST /v1/users", again)).status).toBe(201);
});
