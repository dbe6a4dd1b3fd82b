import { Command, CommanderError } from "commander";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as books from "@/cli/admin/books";
import * as refunds from "@/cli/admin/refund";
import * as reports from "@/cli/admin/reports";
import type { Run } from "@/cli/admin/run";
import * as subscriptions from "@/cli/admin/subscriptions";
import { Failure } from "@/cli/failure";
import { holdOrganization } from "@/lib/billing/subscriptions/hold";
import { Refusal } from "@/lib/platform/errors";
import { mayaPayer } from "@/test/support/maya-payer";
import { cardSubscriber, eat, newPayer, terms } from "@/test/support/payer";
import { type Stack, startStack } from "@/test/support/stack";

// With no worker, only the commands and the payers' own requests change anything.
let app: Stack;
beforeAll(async () => void (app = await startStack({ workers: 0 })));
afterAll(() => app.close());

/** In this process, because starting one for each command is slow. */
async function admin(...args: string[]) {
  let stdout = "";
  const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
  const run: Run = async (action) => void (stdout = String(await action(app.ctx)));
  for (const group of [books, refunds, reports, subscriptions]) group.register(program, run);
  await program.parseAsync(args, { from: "user" }).catch((error: Error) => {
    if (![CommanderError, Failure, Refusal].some((kind) => error instanceof kind)) throw error;
    stdout = error.message;
    process.exitCode = 1;
  });
  const code = process.exitCode ?? 0;
  process.exitCode = 0;
  return { code, stdout, text: stdout.replace(/\s+/g, " ") };
}
const says = (code: number, text: string) => ({ code, text: expect.stringContaining(text) });

test("revenue counts a year as twelfths, and leaves out the suspended", async () => {
  const [, yearly, held] = await Promise.all([
    cardSubscriber(app),
    cardSubscriber(app, terms("growth", 20, "yearly")),
    cardSubscriber(app),
    newPayer(app),
    mayaPayer(app).then((payer) => payer.buy({ seats: 2 })),
  ]);
  await yearly.post("cancel");
  await holdOrganization(app.ctx, held.caller);
  const { text } = await admin("revenue");
  expect(text).toContain(
    "KES Monthly recurring revenue KES 3,500 of which set to end KES 2,500 " +
      "Yearly recurring revenue KES 42,000 Organizations: trial 0 Organizations: active 2 " +
      "Organizations: past due 0 Organizations: suspended 1 Organizations: cancelled 0 " +
      "Organizations: never subscribed 1 PHP Monthly recurring revenue ₱19.98",
  );
});

test("trial, suspend and unsuspend", async () => {
  const { organizationId: id, subscription } = await newPayer(app, "2027-04-01 09:00");
  expect(await admin("trial", id, "--plan", "pro")).toMatchObject(says(1, "Choose core"));
  expect(await admin("trial", id, "--seats", "1,000", "--days", "10")).toMatchObject(
    says(0, "Core, 1,000 seats, monthly (trial) through 11 April 2027"),
  );
  expect(await admin("suspend", id)).toMatchObject(says(0, "It is suspended"));
  expect((await subscription()).hasAccess).toBe(false);
  await admin("unsuspend", ` ${id}\u200e`);
  expect(await subscription()).toMatchObject({
    hasAccess: true,
    trialEnd: eat("2027-04-11 09:00"),
  });
});

test("refund says what it took, what it refuses, and when it cannot tell", async () => {
  const payer = await cardSubscriber(app, terms("growth", 20));
  const [{ reference }] = await payer.payments();
  const refund = (...args: string[]) => admin("refund", reference, ...args);
  expect(await refund("--amount", "1,000", "--reason", "Too many seats")).toMatchObject(
    says(0, "KES 0 of credit and KES 1,000 of paid time"),
  );
  expect(await refund("--amount", "2001")).toMatchObject(says(1, "up to KES 2,000"));
  await payer.fault({ kind: "decline", operation: "refund", times: 1 });
  expect(await refund()).toMatchObject(says(1, "failed, and no money moved"));
  expect(
    await refund("--amount", "500", "--manual", "--goodwill", "--end-subscription"),
  ).toMatchObject(says(0, "no subscription, and KES 1,500 of credit"));
  await payer.fault({ kind: "drop", operation: "refund", times: 1 });
  expect(await refund()).toMatchObject(says(2, "outcome is UNKNOWN"));

  const [{ number }] = (await payer.payment(reference)).invoices;
  const [found, org] = await Promise.all([
    admin("payment", number),
    admin("org", payer.organizationId),
  ]);
  expect(JSON.parse(found.stdout)).toMatchObject({
    organizationId: payer.organizationId,
    reference,
    refunds: [
      { reason: "Too many seats" },
      { status: "failed" },
      { amount: 500 },
      { amount: 1500 },
    ],
  });
  expect(JSON.parse(org.stdout)).toMatchObject({
    members: [{ email: payer.email, role: "owner" }],
    subscription: { status: "cancelled" },
    latestPayments: [{ reference }],
  });
});

test("sweep books a missed payment, and audit lists a flag until it is resolved", async () => {
  const payer = await newPayer(app);
  const { reference } = (await payer.post("pay", { method: "card", amount: 1000 })).body;
  await app.sandbox.payCheckout({ checkout: reference, amountMinor: 100 });
  expect(await admin("sweep", "--days", "1")).toMatchObject(says(0, `now booked: 1 ${reference}`));

  const key = `payment_mismatch:${reference}`;
  expect(await admin("audit")).toMatchObject(says(0, `flag ${key}`));
  expect((await admin("resolve-flag", key)).code).toBe(0);
  expect(await admin("audit")).toMatchObject(says(0, "The books balance. No flags are open."));

  const where = { id: payer.organizationId };
  await app.ctx.db.organization.update({ where, data: { creditBalance: 1 } });
  expect(await app.admin("audit")).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(`BROKEN .*agree with the ledger\\s+${where.id}`),
  });
});

test.each([
  ["refund NI-1 --amount 1,5", "such as 1,500 or 9.99"],
  ["refund NI-1", "No payment has"],
  ["trial org_1 --days 0", "a whole number from 1 to 365"],
  ["suspend org_1", "no organization org_1"],
  ["resolve-flag x", "No open flag"],
])("%s is refused with its cause", async (command, cause) => {
  expect(await admin(...command.split(" "))).toMatchObject(says(1, cause));
});
