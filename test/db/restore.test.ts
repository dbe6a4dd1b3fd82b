import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { sendNotice } from "@/lib/billing/notices/send";
import { applyWebhook } from "@/lib/billing/reconciliation/apply-webhook";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { receiveWebhook } from "@/lib/billing/reconciliation/receive-webhook";
import { catchUp } from "@/lib/billing/reconciliation/restore/catch-up";
import { rebookByReference, recover } from "@/lib/billing/reconciliation/restore/recover";
import { sweepPayments } from "@/lib/billing/reconciliation/sweep/sweep";
import { advance } from "@/lib/billing/renewals/advance";
import { handleApi } from "@/lib/api";
import { rotateKey } from "@/lib/platform/db/key";
import { audit } from "@/lib/reports/audit/audit";
import { bedPayer } from "@/test/support/bed-payer";
import { eat, PHONE, terms } from "@/test/support/payer";
import { backUp } from "@/test/support/restore";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const MINUTE = 60_000;
const [MAY, JUNE] = [eat("2097-05-01 09:00"), eat("2097-06-01 09:00")];
const REFERENCE = /^NI-[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;

let bed: TestBed;
let payer: Awaited<ReturnType<typeof bedPayer>>;

beforeEach(async () => {
  bed = await createTestBed({ now: eat("2097-04-01 09:00"), appUrl: "http://localhost:9" });
  await bed.sandbox.addFault({ kind: "webhook_hold" });
  payer = await bedPayer(bed);
});
afterEach(async () => {
  const { balanced } = await audit(bed.ctx);
  await bed.close();
  expect(balanced).toBe(true);
});

const at = (time) => bed.setNow(eat(`2097-${time}`));
const card = (behavior) => bed.sandbox.setCard({ email: payer.email, behavior });
const charges = async () => (await payer.cardCharges()).map(({ status }) => status).sort();
const flags = (kind) => bed.ctx.db.flag.findMany({ where: { kind, resolvedAt: null } });
const invoiceNumbers = async () =>
  (await bed.ctx.db.invoice.findMany({ orderBy: { number: "asc" } })).map(({ number }) => number);
const topUp = (amount) => payer.payByCard({ amount, metadata: { type: "credit_topup" } });
const bill = (kind, plan, seats) => ({ for: kind, plan, seats, billingCycle: "monthly" });

async function checkOut(body, who = payer) {
  const { reference } = await who.call("checkout", { method: "card", ...body });
  await bed.sandbox.payCheckout({ checkout: (await who.stored(reference)).gatewayId ?? reference });
  await reconcile(bed.ctx, reference);
  return reference;
}

/** The worker: takes the steps that are due, and checks on what they leave open. */
async function work() {
  for (let round = 0; round < 4; round++) {
    await payer.catchUp();
    const open = await bed.ctx.db.payment.findMany({ where: { status: "pending" } });
    for (const { reference } of open) await reconcile(bed.ctx, reference);
  }
}

/** Takes the queued mail about organizations, sends it, and gives what arrived for the payer. */
async function sendQueued(to = payer.email) {
  const before = (await bed.sandbox.listMails({ to })).length;
  const { rows } = await bed.ctx.pool.query(`DELETE FROM graphile_worker._private_jobs
    WHERE payload -> 'notice' IS NOT NULL RETURNING payload`);
  for (const { payload } of rows) await sendNotice(bed.ctx, payload);
  return (await bed.sandbox.listMails({ to })).slice(before).map(({ text }) => text);
}

describe.each(["dump", "files", "snapshot"] as const)("a restored %s", (kind) => {
  it("books the lost renewal again, after tries that failed, and charges nothing", async () => {
    await payer.subscribe();
    const restore = await backUp(bed);
    await card("decline");
    for (const day of ["05-01 09:00", "05-02 09:00"]) {
      at(day);
      await work();
    }
    await card("succeed");
    at("05-04 09:00");
    await work();
    expect(await charges()).toEqual(["failed", "failed", "success"]);
    const { reference } = (await payer.cardCharges()).find(({ status }) => status === "success");
    expect(reference).toMatch(REFERENCE);

    at("05-06 12:00");
    await restore(kind);
    await work();
    expect(await charges()).toEqual(["failed", "failed", "success"]);
    expect(await payer.subscription()).toMatchObject({ status: "active", paidThrough: JUNE });
    expect(await payer.stored(reference)).toMatchObject({
      effect: "subscription",
      amount: 100_000n,
    });
    // 2 was issued before the restore. A thousand are left out, and one for the last 90 days.
    expect(await invoiceNumbers()).toEqual([1, 1003]);
    expect(await flags("restored")).toHaveLength(1);

    bed.setNow(JUNE);
    await work();
    expect(await charges()).toEqual(["failed", "failed", "success", "success"]);
  });
});

describe("after a dump is restored, the worker", () => {
  /** Backs up, lets `lost` happen, restores at `time`, and expects the subscription as it was. */
  async function loseAndRecover(lost, time) {
    const restore = await backUp(bed);
    await lost();
    at(time);
    await work();
    const state = async () => {
      const { status, plan, seats, paidThrough, creditBalance, cancelAtPeriodEnd } =
        await payer.subscription();
      const taken = await bed.sandbox.listTransactions({ email: payer.email });
      return {
        status,
        plan,
        seats,
        paidThrough,
        creditBalance,
        cancelAtPeriodEnd,
        calls: taken.length,
      };
    };
    const before = await state();
    await restore();
    await work();
    expect(await state()).toEqual(before);
    return before;
  }

  it("finds a renewal that was paid by hand", async () => {
    await payer.subscribe();
    const state = await loseAndRecover(async () => {
      at("04-28 09:00");
      await checkOut({ for: "renewal" });
    }, "05-02 09:00");
    expect(state).toMatchObject({ paidThrough: JUNE, calls: 2 });
  });

  it("books a purchase, a top-up, a change and a renewal in order, with the card that paid", async () => {
    const state = await loseAndRecover(async () => {
      await payer.subscribe();
      at("04-10 09:00");
      await topUp(100);
      at("04-16 09:00");
      await checkOut(bill("change", "core", 15));
      at("04-20 09:00");
      await topUp(40);
      bed.setNow(MAY);
      await work();
    }, "05-03 09:00");
    expect(state).toMatchObject({ seats: 15, paidThrough: JUNE, creditBalance: 0, calls: 5 });
    expect((await payer.call("methods")).data).toHaveLength(1);
    expect(await flags("restored")).toHaveLength(1);
  });

  it("keeps a free change that the lost renewal was priced on", async () => {
    await payer.subscribe();
    const state = await loseAndRecover(async () => {
      at("04-16 09:00");
      await payer.call("checkout", bill("change", "core", 5));
      bed.setNow(MAY);
      await work();
    }, "05-03 09:00");
    expect(state).toMatchObject({ seats: 5, paidThrough: JUNE, creditBalance: 0 });
    bed.setNow(JUNE);
    await work();
    // 500 less the 250 left over from the change, and then 500.
    expect((await payer.cardCharges()).map(({ amountMinor }) => amountMinor).sort()).toEqual([
      25_000, 50_000,
    ]);
  });

  it("keeps a renewal whose cancellation was lifted after the backup", async () => {
    await payer.subscribe();
    await payer.call("cancel", {});
    const state = await loseAndRecover(async () => {
      at("04-16 09:00");
      await payer.call("resume", {});
      bed.setNow(MAY);
      await work();
    }, "05-03 09:00");
    expect(state).toMatchObject({ status: "active", paidThrough: JUNE });
  });

  it("sends no second prompt for a renewal that M-Pesa paid", async () => {
    const purchase = { method: "mobile_money", phone: PHONE, metadata: terms("core", 10) };
    await bed.sandbox.approvePrompt({ reference: (await payer.call("pay", purchase)).reference });
    await work();
    const state = await loseAndRecover(async () => {
      at("05-01 10:00");
      await work();
      await bed.sandbox.approvePrompt({ reference: (await payer.subscription()).openPayments[0] });
    }, "05-01 10:02");
    expect(state).toMatchObject({ paidThrough: JUNE, calls: 2 });
  });

  it("waits for a charge that was still under way, and books it", async () => {
    await payer.subscribe();
    const restore = await backUp(bed);
    await card("pending");
    bed.setNow(MAY);
    await work();
    await restore();
    await work();
    const [{ reference }] = await payer.cardCharges();
    await bed.sandbox.payCheckout({ checkout: reference });
    await work();
    expect(await charges()).toEqual(["success"]);
    expect((await payer.subscription()).paidThrough).toBe(JUNE);
  });

  it("does not renew what was refunded after the backup", async () => {
    const reference = await payer.payByCard({ metadata: terms("core", 10) });
    at("04-20 09:00");
    const restore = await backUp(bed);
    await bed.sandbox.dashboardRefund({ reference, finish: true });
    at("04-21 09:00");
    await restore();
    await work();
    expect((await payer.stored(reference)).status).toBe("refunded");
    expect((await sendQueued()).join()).toMatch(/not a second\s+refund/);
    bed.setNow(MAY);
    await work();
    expect(await charges()).toEqual([]);
  });

  it("charges nobody while the gateway gives no list, and says so", async () => {
    await payer.subscribe();
    await (
      await backUp(bed)
    )();
    await bed.sandbox.addFault({ kind: "error", operation: "list_transactions", times: 1 });
    bed.setNow(MAY);
    await work();
    expect(await charges()).toEqual([]);
    expect(await flags("gateway_silent")).toHaveLength(1);
    bed.advance(MINUTE);
    await work();
    expect(await charges()).toEqual(["success"]);
    expect(await flags("gateway_silent")).toEqual([]);
  });

  it("takes no try and no grace from a payer while the gateway gives no list", async () => {
    await payer.subscribe();
    await card("decline");
    bed.setNow(MAY);
    await work();
    await (
      await backUp(bed)
    )();
    await bed.sandbox.addFault({ kind: "error", operation: "list_transactions" });
    for (const day of ["05-02", "05-05", "05-09"]) {
      at(`${day} 09:00`);
      await work();
    }
    await bed.sandbox.clearFaults();
    bed.advance(MINUTE);
    await work();
    expect((await payer.subscription()).status).toBe("past_due");
    // The second try was due on 2 May, and the seven days since then are given back.
    for (const day of ["05-11", "05-13", "05-15"]) {
      at(`${day} 09:05`);
      await work();
    }
    expect(await charges()).toHaveLength(5);
    expect((await payer.subscription()).status).toBe("suspended");
  });

  it("sends no demand that was paid after the backup, and says that the receipt is a repeat", async () => {
    await payer.subscribe();
    await sendQueued();
    await card("decline");
    bed.setNow(MAY);
    await work();
    const restore = await backUp(bed);
    at("05-01 12:00");
    await checkOut({ for: "renewal" });
    at("05-01 13:00");
    await restore();
    expect(await sendQueued()).toEqual([]);
    expect(await sendQueued()).toEqual([expect.stringMatching(/not a second\s+payment/)]);
    bed.advance(MINUTE);
    await topUp(100);
    expect(await sendQueued()).toEqual([expect.not.stringContaining("backup")]);
  });

  it("books each payment once when many jobs start together", async () => {
    await payer.subscribe();
    const restore = await backUp(bed);
    bed.setNow(MAY);
    await work();
    await restore();
    const jobs = [1, 2, 3].map(() => advance(bed.ctx, payer.organizationId));
    await Promise.all([...jobs, sweepPayments(bed.ctx), catchUp(bed.ctx)]);
    await work();
    expect(await charges()).toEqual(["success"]);
    expect(await invoiceNumbers()).toHaveLength(2);
  });
});

describe("Maya, which has no list", () => {
  let org;
  const call = async (path, body?) => {
    const headers = {
      authorization: `Bearer ${org.token}`,
      "x-organization-id": org.organizationId,
    };
    const init = { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) };
    return (
      await handleApi(bed.ctx, new Request(`http://localhost/v1/billing/${path}`, init))
    ).json();
  };
  const pesos = () => ({ ...payer, call });

  async function loseARenewal(kind) {
    org = await bed.createOrg({ currency: "PHP" });
    await checkOut(bill("purchase", "pro", 2), pesos());
    await bed.sandbox.takeWebhooks();
    const restore = await backUp(bed);
    at("04-28 09:00");
    await call("checkout", { for: "renewal", method: "card" });
    at("04-29 09:00");
    const reference = await checkOut({ for: "renewal" }, pesos());
    at("04-29 10:00");
    await restore(kind);
    return reference;
  }

  it.each(["dump", "files"])("is asked for the references that came next (%s)", async (kind) => {
    const reference = await loseARenewal(kind);
    expect(reference).toMatch(REFERENCE);
    at("05-02 09:00");
    await advance(bed.ctx, org.organizationId);
    expect((await sendQueued(org.email)).join()).toMatch(/INV-\d+\. Receipt number \w+/);
    expect((await call("subscription")).data).toMatchObject({
      status: "active",
      paidThrough: JUNE,
    });
  });

  it("gives a restore away by its webhook", async () => {
    const reference = await loseARenewal("snapshot");
    for (const { body, headers } of await bed.sandbox.takeWebhooks()) {
      await receiveWebhook(bed.ctx, "maya", Buffer.from(body), new Headers(headers));
    }
    for (const { key } of await bed.ctx.db.inboundWebhook.findMany())
      await applyWebhook(bed.ctx, key);
    expect((await payer.stored(reference)).effect).toBe("subscription");
  });
});

describe("the operator", () => {
  it("is told whose lost organization paid, and books it to the one made again", async () => {
    const restore = await backUp(bed);
    const lost = await bedPayer(bed);
    const reference = await lost.payByCard({ metadata: terms("core", 10) });
    at("04-02 09:00");
    await restore();
    expect((await recover(bed.ctx, [])).unknown).toEqual([reference]);
    const [{ message }] = await flags("unknown_payment");
    for (const part of ["KES 1000", "Test Organization", lost.organizationId, lost.email, "Core"]) {
      expect(message).toContain(part);
    }
    await expect(rebookByReference(bed.ctx, reference)).rejects.toThrow("--org");

    await rebookByReference(bed.ctx, reference, payer.organizationId);
    expect(await payer.subscription()).toMatchObject({ plan: "core", paidThrough: MAY });
    expect(await flags("unknown_payment")).toEqual([]);
    await expect(rebookByReference(bed.ctx, reference)).rejects.toThrow("in the books already");
  });

  it.each(["dump", "files"] as const)("says where numbering goes on (%s)", async (kind) => {
    await payer.subscribe();
    const restore = await backUp(bed);
    at("04-02 09:00");
    const reference = await topUp(100);
    at("04-03 09:00");
    await restore(kind);
    const report = await recover(bed.ctx, [{ kind: "invoice", number: 7 }]);
    expect(report).toMatchObject({ finished: true, repaired: [reference] });
    await recover(bed.ctx, [{ kind: "invoice", number: 3 }]);
    await topUp(50);
    expect(await invoiceNumbers()).toEqual([1, 8, 9]);
  });

  it("hears nothing of an ordinary restart, which leaves no gap", async () => {
    await payer.subscribe();
    await (
      await backUp(bed)
    )("files");
    bed.setNow(MAY);
    await work();
    expect(await invoiceNumbers()).toEqual([1, 2]);
    expect(await bed.ctx.db.flag.findMany()).toEqual([]);
  });

  it("recovers what was paid under the previous key", async () => {
    const restore = await backUp(bed);
    const reference = await topUp(100);
    await restore();
    const { settings } = bed.ctx;
    Object.assign(settings, {
      previousEncryptionKey: settings.encryptionKey,
      encryptionKey: "next",
    });
    await rotateKey(bed.ctx.pool, settings);
    expect((await recover(bed.ctx, [])).repaired).toEqual([reference]);
  });
});

it("books nothing on a voucher that was copied from another payment, or made up", async () => {
  const { paystack } = bed.ctx.gateways;
  const genuine = await paystack.lookUp({ reference: await topUp(100), gatewayId: null });
  const madeUp = { organizationId: payer.organizationId, voucher: "v1.made-up" };
  for (const [reference, metadata] of [
    ["NI-copied", genuine.metadata],
    ["NI-made-up", madeUp],
  ]) {
    const request = {
      reference,
      metadata,
      amount: 10_000,
      currency: "KES",
      email: "stray@example.com",
    };
    await paystack.openCheckout({ ...request, description: "", returnUrl: "http://localhost/" });
    await bed.sandbox.payCheckout({ checkout: reference });
  }
  expect((await sweepPayments(bed.ctx)).unknown.sort()).toEqual(["NI-copied", "NI-made-up"]);
  expect((await payer.subscription()).creditBalance).toBe(100);
  expect(await flags("restored")).toEqual([]);
});
