import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { handleApi } from "@/lib/api";
import { pay } from "@/lib/billing/payments/pay";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { createOrganization } from "@/lib/identity/organizations";
import { DAY_MS, MINUTE_MS } from "@/lib/pricing/calendar";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => {
  bed = await createTestBed({ now: new Date(), env: { RATE_LIMIT_PER_MINUTE: "100000" } });
});
afterAll(() => bed.close());

let serial = 0;
const newPhone = () => `254712${String(++serial).padStart(6, "0")}`;
const times = <T>(count: number, make: () => T) => Array.from({ length: count }, () => make());
const accepted = (replies: { status: number }[]) => replies.filter((r) => r.status === 200).length;

/** Someone who signed up, and pays from a new organization each time unless one is named. */
async function person({ proved = true, from = `2001:db8:${++serial}::1` } = {}) {
  const owner = await bed.createOrg();
  await bed.ctx.db.user.update({
    where: { id: owner.userId },
    data: { passwordHash: "set", emailVerifiedAt: proved ? bed.ctx.now() : null },
  });
  const call = async (path: string, body?: object, organizationId?: string) => {
    organizationId ??= (
      await createOrganization(bed.ctx.db, { id: owner.userId, proved: false }, { name: "Firm" })
    ).id;
    const request = new Request(`http://localhost/v1/${path}`, {
      method: body ? "POST" : "GET",
      headers: {
        authorization: `Bearer ${owner.token}`,
        "x-organization-id": organizationId,
        "x-forwarded-for": from,
      },
      body: body && JSON.stringify(body),
    });
    const response = await handleApi(bed.ctx, request);
    const wait = Number(response.headers.get("retry-after"));
    return { status: response.status, wait, ...(await response.json()) };
  };
  return {
    ...owner,
    call,
    prompt: (phone = newPhone(), organizationId?: string) =>
      call("billing/pay", { method: "mobile_money", amount: 3, phone }, organizationId),
    checkout: () => call("billing/pay", { method: "card", amount: 3 }),
  };
}

async function approve({ reference }: { reference: string }) {
  await bed.sandbox.approvePrompt({ reference });
  await reconcile(bed.ctx, reference);
}

async function decline({ reference }: { reference: string }) {
  await bed.sandbox.failCheckout({ checkout: reference });
  await reconcile(bed.ctx, reference);
}

describe("prompts to many numbers", () => {
  test("a new account reaches five a day, however many organizations and requests at once", async () => {
    const { prompt, email } = await person({ proved: false });
    const replies = await Promise.all(times(20, prompt));
    expect(accepted(replies)).toBe(5);
    expect(await bed.sandbox.listTransactions({ email, kind: "prompt" })).toHaveLength(5);

    await approve(replies.find(({ status }) => status === 200));
    expect(await prompt()).toMatchObject({
      code: "rate_limited",
      wait: 24 * 60 * 60,
      error: expect.stringMatching(/24 hours, or confirm your email address/),
    });
    bed.advance(DAY_MS);
    expect((await prompt()).status).toBe(200);
  });

  test("nor can it have renewals prompt more, by saving numbers", async () => {
    const { call } = await person({ proved: false });
    const save = () => call("billing/methods", { method: "mobile_money", phone: newPhone() });
    const replies = await Promise.all(times(7, save));
    expect(replies.filter(({ success }) => success)).toHaveLength(5);
  });

  test("a proved account reaches 45, and then still a number that has paid for it", async () => {
    const { prompt } = await person();
    const own = newPhone();
    await approve(await prompt(own));
    expect(accepted(await Promise.all(times(48, prompt)))).toBe(45);
    expect((await prompt(own)).status).toBe(200);
  });

  test("new accounts on one network reach 60 an hour together", async () => {
    const replies = [];
    for (let account = 1; account <= 13; account++) {
      const { prompt } = await person({ proved: false, from: `2001:db8:ffff::${account}` });
      replies.push(...(await Promise.all(times(5, prompt))));
    }
    expect(accepted(replies)).toBe(60);
    expect((await (await person({ proved: false })).prompt()).status).toBe(200);
  });

  test("a pay link shares its maker's allowance, and cannot use all of it", async () => {
    const through = async (
      maker: Awaited<ReturnType<typeof person>>,
      id: string,
      createdBy: string | null,
    ) => {
      const actor = { type: "pay_link", id, createdBy } as const;
      const source = { flow: "prompt", phone: newPhone() } as const;
      const draft = {
        order: { purpose: "top_up" },
        source,
        amount: 300,
        creditApplied: 0,
      } as const;
      return pay(bed.ctx, { organizationId: maker.organizationId, actor }, async () => draft).then(
        () => ({ status: 200 }),
        (error) => ({ status: error.code }),
      );
    };
    const unproved = await person({ proved: false });
    await Promise.all(times(3, unproved.prompt));
    const links = times(6, () =>
      through(unproved, `link_${++serial}`, serial % 2 ? unproved.userId : null),
    );
    expect(accepted(await Promise.all(links))).toBe(2);

    const proved = await person();
    const replies = await Promise.all(times(7, () => through(proved, "link_one", proved.userId)));
    expect(replies.map(({ status }) => status).sort()).toEqual([
      ...times(5, () => 200),
      "rate_limited",
      "rate_limited",
    ]);
    expect((await proved.prompt()).status).toBe(200);
  });
});

describe("prompts to one number", () => {
  test("one person sends five, and its holder can still pay", async () => {
    const [pest, holder, phone] = [await person(), await person(), newPhone()];
    expect(accepted(await Promise.all(times(7, () => pest.prompt(phone))))).toBe(5);
    expect((await holder.prompt(phone)).status).toBe(200);
  });

  test("one person sends fifteen in a day", async () => {
    const [{ prompt }, phone, replies] = [await person(), newPhone(), [] as { status: number }[]];
    for (let round = 0; round < 4; round++) {
      replies.push(...(await Promise.all(times(5, () => prompt(phone)))));
      bed.advance(15 * MINUTE_MS);
    }
    expect(accepted(replies)).toBe(15);
  });

  test("many people send five together, and cannot block a number that has paid before", async () => {
    const [customer, phone] = [await person(), newPhone()];
    await approve(await customer.prompt(phone, customer.organizationId));
    const pests = await Promise.all(times(7, () => person()));
    expect(accepted(await Promise.all(pests.map((pest) => pest.prompt(phone))))).toBe(5);
    expect((await customer.prompt(phone, customer.organizationId)).status).toBe(200);
  });

  test("new accounts cannot block a proved one's first payment", async () => {
    const phone = newPhone();
    const pests = await Promise.all(times(6, () => person({ proved: false })));
    expect(accepted(await Promise.all(pests.map((pest) => pest.prompt(phone))))).toBe(5);
    expect((await (await person()).prompt(phone)).status).toBe(200);
  });
});

describe("checkouts", () => {
  const flagsOf = (userId: string) =>
    bed.ctx.db.flag.findMany({ where: { kind: "card_testing", message: { contains: userId } } });

  test.each([
    [false, 10],
    [true, 30],
  ])("declines stop an account (proved: %s) at %i, with one flag", async (proved, limit) => {
    const { checkout, prompt, userId } = await person({ proved });
    await Promise.all(times(limit - 2, async () => decline(await checkout())));
    expect(await flagsOf(userId)).toEqual([]);
    await Promise.all((await Promise.all(times(2, checkout))).map(decline));

    expect(await flagsOf(userId)).toHaveLength(1);
    expect((await checkout()).error).toMatch(/^Too many declined cards/);
    expect((await prompt()).status).toBe(200);
  });

  test("opening them all before any is declined does not get round that", async () => {
    const { checkout } = await person({ proved: false });
    expect(accepted(await Promise.all(times(25, checkout)))).toBe(20);
  });

  test("none is refused when limits are off", async () => {
    const { checkout } = await person({ proved: false });
    bed.ctx.settings.rateLimitPerMinute = 0;
    const replies = await Promise.all(times(21, checkout));
    bed.ctx.settings.rateLimitPerMinute = 100_000;
    expect(accepted(replies)).toBe(21);
  });
});

describe("the gateway's allowance", () => {
  test("one person starts 60 payments a minute", async () => {
    const { checkout, prompt } = await person();
    expect(accepted(await Promise.all([...times(40, checkout), ...times(25, prompt)]))).toBe(60);
    bed.advance(MINUTE_MS);
    expect((await checkout()).status).toBe(200);
  });

  test("one person's polling reaches the gateway 60 times a minute, and is always answered", async () => {
    const { call, prompt, organizationId } = await person();
    const { reference } = await prompt(newPhone(), organizationId);
    const lookUp = vi.spyOn(bed.ctx.gateways.paystack!, "lookUp");
    for (let poll = 0; poll < 63; poll++) {
      bed.advance(2000);
      const { data } = await call(`billing/payments/${reference}`, undefined, organizationId);
      expect(data.status).toBe("pending");
    }
    expect(lookUp).toHaveBeenCalledTimes(60);
    lookUp.mockRestore();
  });
});

test("one person makes 50 organizations a day", async () => {
  const { call, organizationId } = await person();
  const replies = await Promise.all(
    times(52, () => call("organizations", { name: "Firm" }, organizationId)),
  );
  expect(replies.filter(({ code }) => code === "rate_limited")).toHaveLength(2);
});
