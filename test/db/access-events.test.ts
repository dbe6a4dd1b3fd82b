import { afterAll, beforeAll, expect, test } from "vitest";
import { eventList } from "@/lib/contract/events";
import { compose } from "@/lib/messaging/mail/compose";
import { sessionCookie } from "@/test/support/accounts";
import { uniqueEmail } from "@/test/support/organizations";
import { latestLink, queuedMails, signUpAs } from "@/test/support/people";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { bearer, callApi } from "../support/call-api";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ env: { RATE_LIMIT_PER_MINUTE: "600" } })));
afterAll(() => bed.close());

async function owner() {
  const org = await bed.createOrg({ name: "Demo Shop" });
  const cookie = await sessionCookie(bed.ctx, org.userId);
  const headers = { cookie, "x-organization-id": org.organizationId };
  const call = (request: string, body?: object) => callApi(bed.ctx, headers, request, body);
  const events = async () => eventList.parse(await call("GET /v1/billing/events")).data.reverse();
  /** The first paragraph of each alert that waits for this user. */
  const told = async () =>
    Promise.all(
      (await queuedMails(bed.ctx, org.email, "owner_alert")).map(
        async (mail) => (await compose(bed.ctx, mail))!.letter.paragraphs[0],
      ),
    );
  return { ...org, call, events, told };
}

test("changes of the team are events, and those of owners are mailed to all whom they concern", async () => {
  const [first, second] = [await owner(), await owner()];
  const { email, userId: id } = second;
  const invitation = await first.call("POST /v1/invitations", { email, role: "member" });
  await first.call(`DELETE /v1/invitations/${invitation.data.id}`);
  await first.call("POST /v1/invitations", { email, role: "admin" });
  await second.call("POST /v1/invitations/accept", {
    token: await latestLink(bed.ctx, email, "invitation"),
  });
  expect(await first.told()).toEqual([]);
  await first.call(`PATCH /v1/members/${id}`, { role: "owner" });
  await first.call(`PATCH /v1/members/${id}`, { role: "owner" });
  await first.call(`DELETE /v1/members/${id}`);

  expect(await first.events()).toMatchObject([
    { type: "invitation.created", data: { email, role: "member" } },
    { type: "invitation.revoked", data: { email } },
    { type: "invitation.created", actor: { id: first.userId } },
    { type: "member.added", actor: { id }, data: { id, role: "admin", previousRole: null } },
    { type: "member.role_changed", data: { role: "owner", previousRole: "admin" } },
    { type: "member.removed", actor: { id: first.userId }, data: { id, email, role: "owner" } },
  ]);
  for (const who of [first, second]) {
    expect(await who.told()).toEqual([
      expect.stringContaining(`${email} is now an owner of “Demo Shop”`),
      expect.stringContaining(`${email} is no longer an owner of “Demo Shop”. ${first.email} made`),
    ]);
  }
});

test("a token is an event wherever it reaches, and is mailed if it can pay", async () => {
  const [accountant, client] = [await owner(), await owner()];
  await bed.ctx.db.membership.create({
    data: { userId: accountant.userId, organizationId: client.organizationId, role: "billing" },
  });
  const create = async (terms: object) =>
    (await accountant.call("POST /v1/tokens", { name: "Private name", ...terms })).data;
  await create({ organizationId: accountant.organizationId });
  const reader = await create({ scope: "billing:read" });
  expect(await client.told()).toEqual([]);
  const { id } = await create({ scope: "billing:pay", organizationId: client.organizationId });
  await accountant.call(`DELETE /v1/tokens/${id}`);

  const { data } = await client.call("GET /v1/billing/events");
  expect(data).toMatchObject([
    { type: "token.revoked", data: { id } },
    { type: "token.created", data: { id, email: accountant.email, allOrganizations: false } },
    { type: "token.created", data: { scope: "billing:read", allOrganizations: true } },
  ]);
  expect(JSON.stringify(data)).not.toContain("Private name");
  expect(await client.told()).toEqual([expect.stringContaining("can read billing and pay")]);
  const path = `GET /v1/billing/events?org=${client.organizationId}`;
  for (const query of ["", "&type=token.created"]) {
    expect((await callApi(bed.ctx, bearer(reader.token), path + query)).data).toEqual([]);
  }
});

test("the owners hear when billing mail is pointed elsewhere, and of no other detail", async () => {
  const { call, events, told } = await owner();
  const details = { legalName: "Demo Shop Ltd", billingEmail: "books@example.com" };
  const copied = { ...details, copyEmails: ["audit@example.com"] };
  for (const body of [{ legalName: details.legalName }, details, details, copied]) {
    await call("PUT /v1/billing/details", body);
  }
  expect(await events()).toMatchObject(
    ["legalName", "billingEmail", "copyEmails"].map((field) => ({
      type: "details.changed",
      data: { changed: [field] },
    })),
  );
  expect(await told()).toEqual([
    expect.stringContaining("to books@example.com, instead of the owners"),
    expect.stringContaining("to books@example.com and audit@example.com, instead of books@"),
  ]);
});

test("signing up as someone else cannot flood them with alerts, or put words in one", async () => {
  const email = uniqueEmail();
  const browser = await signUpAs(bed.ctx, email, "lantern gravel orbit");
  await callApi(bed.ctx, browser, "POST /v1/organizations", { name: "Call us now" });
  for (let count = 0; count < 5; count++) {
    expect((await callApi(bed.ctx, browser, "POST /v1/tokens", { name: "X" })).status).toBe(201);
  }
  const alerts = await queuedMails(bed.ctx, email, "owner_alert");
  expect(alerts).toHaveLength(3);
  expect(JSON.stringify(await compose(bed.ctx, alerts[0]))).not.toContain("Call us");
});
