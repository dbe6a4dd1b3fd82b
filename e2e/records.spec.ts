import { readFile } from "node:fs/promises";
import type { Locator } from "@playwright/test";
import { button, CORE_10, Customer, region, topUp } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

async function download(link: Locator): Promise<string> {
  const started = link.page().waitForEvent("download");
  await link.click();
  return readFile(await (await started).path(), "utf8");
}

test("the history is searched, filtered, paged, exported and opened", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  await customer.payByCard({ amount: 450, metadata: { description: "<b>Domain</b> setup" } });
  await customer.post("pay", { method: "card", amount: 75 });
  await customer.setClock("2027-06-02T09:00+03:00");
  const rows = page.locator("tbody").getByRole("row");
  const link = (name: string | RegExp) => page.getByRole("link", { name });

  await customer.visit(page, "/billing/payments?limit=3&status=nonsense");
  await expect(link(/^Paid · 4/)).toContainText("KES 3,450");
  await expect(rows).toHaveCount(3);
  await checkPage(page, "history");
  await link("Older").click();
  await expect(rows).toHaveText([/<b>Domain<\/b> setup/, /Core, 10 seats/]);
  await link(/^Pending · 1/).click();
  await expect(rows).toHaveText([/KES\s75/]);

  await page.getByLabel("Search payments").fill("domain");
  await page.keyboard.press("Enter");
  await expect(page.getByText("No payments match")).toBeVisible();
  await link("Any status").click();
  await expect(rows).toHaveText([/Domain/]);
  const csv = await download(link("Export CSV"));
  expect(csv.trim().split("\n")).toEqual([expect.any(String), expect.stringContaining("Domain")]);

  await page.getByLabel("Search payments").clear();
  await page.getByLabel("From", { exact: true }).fill("2027-05-01");
  await page.getByLabel("To", { exact: true }).fill("2027-05-31");
  await button(page, "Search").click();
  await expect(rows).toHaveText([/1 May 2027.*Renewal of Core.*INV-\d{6}/]);
  expect(await download(link(/^INV-/))).toMatch(/^%PDF-/);
  expect((await download(link("Export CSV"))).trim().split("\n")).toHaveLength(2);
  await link("Invoices").click();
  await expect(page.getByRole("columnheader")).toHaveText(["Date", "Number", "For", "Total"]);
  await expect(rows).toHaveText([/1 May 2027.*INV-\d{6}.*KES\s1,000/]);
  await page.getByLabel("To", { exact: true }).fill("2027-04-01");
  await button(page, "Show").click();
  await expect(page.getByText("Choose a day that is not before the first.")).toBeVisible();
  await checkPage(page, "invoices");

  await link("Billing").click();
  await expect(region(page, "Spending")).toContainText("April 2027: KES 1,450");
  await link(/Renewal of Core.*1 June 2027/).click();
  await expect(page.getByText("1 June 2027 to 1 July 2027", { exact: true })).toBeVisible();
  await checkPage(page, "payment");
  expect(await download(link(/^PDF/))).toMatch(/^%PDF-/);
});

test("the credit statement and a refund add up", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const reference = await customer.payByCard(topUp(2500));
  await customer.post("pay", { method: "credit", ...CORE_10 });
  await app.admin("refund", reference, "--amount", "200", "--manual", "--reason", "Paid too much");
  await customer.visit(page, "/billing/credit");
  await expect(page.getByRole("main").getByRole("listitem")).toHaveText([
    /−KES\s200.*Balance KES\s1,300/,
    /−KES\s1,000.*Balance KES\s1,500/,
    /\+KES\s2,500.*Balance KES\s2,500/,
  ]);
  await checkPage(page, "credit");
  await page.getByRole("main").getByRole("listitem").last().getByRole("link").click();
  await expect(region(page, "Refunds")).toContainText("KES 200 paid back");
  await expect(page.getByRole("heading", { name: /^Credit note CN-/ })).toBeVisible();
  await checkPage(page, "payment-refunded");
});

test("billing details keep what was typed when one is refused", async ({ page, app }) => {
  await (await Customer.create(app)).visit(page);
  await page.getByRole("link", { name: "Edit details" }).click();
  await page.getByLabel("Legal name").fill("Demo Traders Ltd");
  await page.getByLabel("KRA PIN").fill("12345");
  await button(page, "Save details").click();
  await expect(page.getByText("Enter a KRA PIN")).toBeVisible();
  await checkPage(page, "details");
  await page.getByLabel("KRA PIN").fill("p05 1234567 x");
  await page.getByLabel("Send copies to").fill("books@example.com; director");
  await button(page, "Save details").click();
  await expect(page.getByText("Check address number 2.")).toBeVisible();
  await page.getByLabel("Send copies to").fill("books@example.com");
  await button(page, "Save details").click();
  await expect(page.getByText("The details are saved.")).toBeVisible();
  await page.goBack();
  await expect(region(page, "Billing details")).toContainText(/Demo Traders Ltd.*P051234567X/);
});
