import type { Page } from "@playwright/test";
import type { TestApp } from "@/test/support/app";
import { button, CORE_10, Customer, dialog, followed, interactive } from "./support/billing";
import { outcome, pickPlan, region, topUp, uniquePhone } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";
import { buyPro, payOnHostedPage, subscriptionOf, way } from "./support/paying";

test.skip(({ isMobile }) => !isMobile, "The main job covers these dialogs on a desktop.");

const MID_APRIL = "2027-04-16T09:00+03:00";

// Ten seats for April, five more for its last 15 days, and fifteen for May.
const IN_SHILLINGS = { plan: "Core", shown: ["KES 1,000", "KES 250", "KES 1,500"] };

interface Method {
  currency?: "PHP";
  plan: string;
  shown: string[];
  charged: number[];
  prepare?(customer: Customer): Promise<unknown>;
  pay(page: Page, app: TestApp, shown: string): Promise<void>;
}

const METHODS: Record<string, Method> = {
  "a new card": {
    ...IN_SHILLINGS,
    charged: [1000, 250, 1500],
    async pay(page, app, shown) {
      await way(page, "Paystack").check();
      await button(page, `Pay ${shown}`).click();
      await payOnHostedPage(page, app);
    },
  },
  "a saved card": {
    ...IN_SHILLINGS,
    charged: [50, 1000, 250, 1500],
    prepare: (customer) => customer.payByCard({ amount: 50 }),
    async pay(page, _app, shown) {
      await expect(way(page, "Visa ending 4081")).toBeChecked();
      await button(page, `Pay ${shown}`).click();
    },
  },
  "M-Pesa": {
    ...IN_SHILLINGS,
    charged: [1000, 250, 1500],
    prepare: (customer) =>
      customer.post("methods", { method: "mobile_money", phone: uniquePhone() }),
    async pay(page, app, shown) {
      await button(page, `Pay ${shown}`).click();
      await app.sandbox.approvePrompt({ reference: await followed(page) });
    },
  },
  Maya: {
    currency: "PHP",
    plan: "Pro",
    shown: ["₱99.90", "₱24.98", "₱149.85"],
    charged: [99.9, 24.98, 149.85],
    async pay(page, app, shown) {
      await button(page, `Pay ${shown}`).click();
      await payOnHostedPage(page, app);
    },
  },
  credit: {
    ...IN_SHILLINGS,
    charged: [2750],
    prepare: (customer) => customer.payByCard(topUp(2750)),
    async pay(page, _app, shown) {
      await expect(dialog(page)).toContainText(`KES 0 after ${shown} of credit`);
      await button(page, "Pay from credit").click();
    },
  },
};

for (const [name, method] of Object.entries(METHODS)) {
  test(`a purchase, a change and a renewal by ${name} cost what was shown`, async ({
    page,
    app,
  }) => {
    const { currency, plan, shown } = method;
    const customer = await Customer.create(app, { currency });
    await customer.org.api.send("PUT", "/v1/billing/details", {
      legalName: "Demo Traders Limited",
    });
    await method.prepare?.(customer);
    async function pay(step: number, ending: string): Promise<void> {
      await method.pay(page, app, shown[step] ?? "");
      await expect(dialog(page)).toContainText(ending);
      await button(page, "Done").click();
    }

    await customer.visit(page);
    await pickPlan(page, plan, 10);
    await pay(0, "The plan is paid through 1 May 2027.");

    await customer.setClock(MID_APRIL);
    await pickPlan(page, plan, 15);
    await expect(dialog(page)).toContainText("5 more seats for 15 days");
    await pay(1, `You now have 15 seats on ${plan}.`);

    await button(page, "Renew early").click();
    await pay(2, "The plan is paid through 1 June 2027.");
    expect(await customer.charged()).toEqual(method.charged);
    expect(await subscriptionOf(customer)).toMatchObject({ seats: 15, creditBalance: 0 });
  });
}

test("four taps and a PIN add seats by M-Pesa, with the page closed", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const phone = uniquePhone();
  await customer.payByMpesa(CORE_10, phone);
  await customer.payByCard(topUp(100));
  await customer.setClock(MID_APRIL);
  await customer.visit(page);
  let taps = 0;
  await page.exposeFunction("tapped", () => taps++);
  await page.evaluate("addEventListener('pointerdown', () => tapped(), true)");

  await button(page, "Change plan").tap();
  await page.getByLabel("Seats").tap();
  await page.keyboard.type("15");
  await button(page, "Continue").tap();
  await expect(dialog(page)).toContainText("KES 150 after KES 100 of credit");
  await expect(
    dialog(page).getByRole("group", { name: "Pay with" }).locator("label:has([type=radio])"),
  ).toHaveText([/^M-Pesa/, /^Visa ending 4081/, /^Another card/, /^Paybill or bank/]);
  await expect(button(page, "Pay KES 150")).toBeInViewport();
  await checkPage(page, "add-seats");
  await button(page, "Pay KES 150").tap();
  await outcome(page, "Check your phone");
  expect(taps).toBe(4);

  await page.close();
  await app.sandbox.approvePrompt({ phone });
  await expect.poll(() => subscriptionOf(customer)).toMatchObject({ seats: 15, creditBalance: 0 });
  expect(await customer.charged()).toEqual([1000, 100, 150]);
});

test("with credit, the page and Maya ask the same for a renewal", async ({ page, app }) => {
  const customer = await Customer.create(app, { currency: "PHP" });
  await buyPro(app, customer, 20);
  await customer.setClock(MID_APRIL);
  // Half of 199.80 less half of 149.85 leaves 24.97 of credit.
  await customer.post("checkout", {
    for: "change",
    plan: "pro",
    seats: 15,
    billingCycle: "monthly",
  });
  await customer.setClock("2027-05-02T09:00+03:00");
  await customer.visit(page);
  await expect(page.getByText("₱124.88 was due on 1 May 2027")).toBeVisible();
  await button(page, "Pay now").click();
  await button(page, "Pay ₱124.88").click();
  await payOnHostedPage(page, app);
  await outcome(page, "Paid");
  expect(await customer.charged()).toEqual([199.8, 124.88]);
});

test("a renewal prompt is one state with one action, and is corrected and sent again", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  const [usual, other] = [uniquePhone(), uniquePhone()];
  await customer.payByMpesa(CORE_10, usual);
  await customer.payByMpesa(topUp(400), usual);
  await customer.setClock("2027-05-01T09:00+03:00");
  await app.sandbox.declinePrompt({ phone: usual });
  await expect.poll(() => subscriptionOf(customer)).toMatchObject({ status: "past_due" });
  await customer.setClock("2027-05-02T09:00+03:00");

  await customer.visit(page);
  await outcome(page, "Check your phone");
  await button(page, "Close").click();
  const main = page.getByRole("main");
  await expect(main).toContainText(`We sent a prompt for KES 600 to ${usual}.`);
  await expect(main.getByRole("button", { name: /^(Pay now|Renew|Ask someone)/ })).toHaveCount(0);
  await expect(main).not.toContainText(/was due|Unpaid renewal/);
  await checkPage(page, "renewal-prompt");

  await button(page, "See the payment").click();
  await button(page, "Wrong number?").click();
  await expect(page.getByLabel("M-Pesa number")).toBeFocused();
  await page.keyboard.type(other);
  await button(page, "Pay KES 600").click();
  await expect(dialog(page)).toContainText(`M-Pesa PIN on ${other}`);
  const unanswered = await followed(page);
  await button(page, "Send again").click();
  await expect(page).not.toHaveURL(new RegExp(unanswered));
  const reference = await followed(page);
  await app.sandbox.approvePrompt({ reference, receiptNumber: "TE27DEMO01" });
  await expect(dialog(page)).toContainText(/M-Pesa receipt\s*TE27DEMO01/);
  await checkPage(page, "mpesa-paid");
  expect(await customer.charged()).toEqual([1000, 400, 600]);
  expect(await subscriptionOf(customer)).toMatchObject({ status: "active", creditBalance: 0 });
});

test("a renewal that falls due at night is not called unpaid", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.setClock("2027-04-02T02:15+03:00");
  await customer.payByMpesa(CORE_10);
  await customer.setClock("2027-05-02T03:00+03:00");
  await customer.visit(page);
  await expect(region(page, "Current plan")).toContainText("Active");
  await expect(region(page, "Next charge")).toContainText("We will send a prompt");
});

test("money for a change that no longer holds is kept, and finishes it", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.payByMpesa(CORE_10);
  await customer.visit(page);
  await pickPlan(page, "Core", 15);
  await button(page, "Pay KES 500").click();
  const reference = await followed(page);
  await customer.setClock("2027-04-04T09:00+03:00");
  await app.sandbox.approvePrompt({ reference, late: true });
  await page.reload();
  await interactive(page);
  await expect(dialog(page)).toContainText("This change was not made");
  await checkPage(page, "kept-as-credit");
  await button(page, "Finish the change").click();
  await button(page, "Pay from credit").click();
  await expect(dialog(page)).toContainText("You now have 15 seats");
  expect(await customer.charged()).toEqual([1000, 500]);
});

test("after a new card is declined, the next try is with a new card", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  await customer.visit(page);
  await button(page, "Renew early").click();
  await way(page, "Another card").check();
  await page.getByLabel("Use this card for renewals").check();
  await button(page, "Pay KES 1,000").click();
  await page.waitForURL(/checkout\//);
  await app.sandbox.failCheckout({ checkout: page.url() });
  await page.getByRole("link", { name: "Cancel payment" }).click();
  await button(page, "Try again").click();
  await expect(way(page, "Another card")).toBeChecked();
  await expect(page.getByLabel("Use this card for renewals")).toBeChecked();
});
