import type { Locator, Page } from "@playwright/test";
import { button, CORE_10, Customer, dialog, followed, interactive } from "./support/billing";
import { region, topUp, uniquePhone } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";
import { buyPro, payLinkOf, payOnHostedPage } from "./support/paying";

const heading = (page: Page, name: string): Locator =>
  page.getByRole("heading", { name, exact: true });

test("a shared link is paid by a number and one tap, and is then spent", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const [wrong, phone] = [uniquePhone(), uniquePhone()];
  await customer.payByCard(CORE_10);
  await customer.payByCard(topUp(400));
  await customer.visit(page);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(page, "Ask someone else to pay").click();
  await button(page, "Copy link").click();
  await expect(button(page, "Copied")).toBeVisible();
  const url = await page.evaluate(() => navigator.clipboard.readText());
  const share = await page.getByRole("link", { name: "WhatsApp" }).getAttribute("href");
  expect(new URL(share ?? "").searchParams.get("text")).toContain(`Demo Traders: ${url}`);
  await checkPage(page, "share-link");

  await page.context().clearCookies();
  await page.goto(url);
  await expect(region(page, "The bill")).toContainText(/Renewal for Demo Traders\s*KES\s600/);
  expect(await page.content()).not.toMatch(new RegExp(`ending 4081|${customer.org.email}`));
  await page.getByLabel("M-Pesa number").fill(wrong);
  await checkPage(page, "pay-link");
  await button(page, "Pay KES 600 by M-Pesa").click();
  await button(page, "Wrong number?").click();
  await page.getByLabel("M-Pesa number").fill(phone);
  await button(page, "Pay KES 600 by M-Pesa").click();
  await expect(page.getByText(`M-Pesa PIN on ${phone}`)).toBeVisible();
  const unanswered = await followed(page);
  await checkPage(page, "pay-link-waiting");
  await button(page, "Send again").click();
  await expect(page).not.toHaveURL(new RegExp(unanswered));

  await app.sandbox.approvePrompt({ phone, receiptNumber: "TE27DEMO02" });
  await expect(page.getByText("TE27DEMO02")).toBeVisible();
  await page.reload();
  await expect(page.getByText("paid through 1 June 2027")).toBeVisible();
  await checkPage(page, "pay-link-paid");
  expect(await customer.charged()).toEqual([1000, 400, 600]);
  expect((await customer.org.api.get("/v1/billing/methods")).body.data).toHaveLength(1);

  await page.goto(url);
  await expect(heading(page, "Already paid")).toBeVisible();
  await expect(page.getByRole("main")).not.toContainText("Demo Traders");
  await checkPage(page, "pay-link-spent");
});

test.describe("on a phone", () => {
  test.skip(({ isMobile }) => !isMobile);

  test("a card pays a link on a second try, and no referrer holds the token", async ({
    page,
    app,
  }) => {
    const customer = await Customer.create(app);
    await customer.payByMpesa(CORE_10);
    const url = await payLinkOf(customer);
    const token = url.split("/").at(-1) ?? "";
    const told: string[] = [];
    page.on("request", (request) => {
      const elsewhere = request.url().startsWith(app.url) ? "" : request.url();
      told.push(`${elsewhere} ${request.headers().referer}`);
    });
    await page.goto(url);
    await button(page, "Pay by card instead").click();
    await page.getByRole("link", { name: "Cancel payment" }).click();
    await button(page, "Pay another way").click();
    await button(page, "Pay by card instead").click();
    expect(await payOnHostedPage(page, app)).toBe(1000);
    await expect(page.getByText("paid through 1 June 2027")).toBeVisible();
    expect(told.join("\n")).not.toContain(token);
  });

  test("Maya pays a link", async ({ page, app }) => {
    const customer = await Customer.create(app, { currency: "PHP" });
    await buyPro(app, customer, 5);
    await page.goto(await payLinkOf(customer));
    await button(page, "Pay ₱49.95 with Maya").click();
    expect(await payOnHostedPage(page, app)).toBe(49.95);
    await expect(page.getByText("paid through 1 June 2027")).toBeVisible();
  });

  test("a link that is revoked, expired or cut short says so", async ({ page, app, context }) => {
    const customer = await Customer.create(app);
    await customer.payByCard({ metadata: { ...CORE_10.metadata, billingCycle: "yearly" } });
    const visitor = await context.newPage();
    await visitor.goto(await payLinkOf(customer));
    await interactive(visitor);
    await customer.visit(page);
    await button(page, "Ask someone else to pay").click();
    await expect(dialog(page)).toContainText("It works until 1 May 2027");
    await button(page, "Turn off links").click();
    await expect(page.getByText("The pay links are turned off")).toBeVisible();
    await button(visitor, "Pay by card instead").click();
    await expect(heading(visitor, "This link does not work")).toBeVisible();
    await expect(visitor.getByText("This link was turned off")).toBeVisible();
    await checkPage(visitor, "pay-link-revoked");

    const url = await payLinkOf(customer);
    await customer.setClock("2027-05-02T09:00+03:00");
    await visitor.goto(url);
    await expect(visitor.getByText("This link has expired")).toBeVisible();
    await visitor.goto(url.slice(0, -4));
    await expect(visitor.getByText("Check that it was copied whole")).toBeVisible();
    expect(await customer.charged()).toEqual([10_000]);
  });
});
