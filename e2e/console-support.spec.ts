import { button, CORE_10, Customer, dialog, region, uniquePhone } from "./support/billing";
import { signInAsStaff } from "./support/console";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

test("support finds a customer by phone number and refunds them", async ({ page, app }, info) => {
  test.skip(info.project.name !== "phone", "One size is enough, and this is the harder one.");
  const name = "Demo <b>Tailors</b>";
  const phone = uniquePhone();
  const customer = await Customer.create(app, { name });
  const reference = await customer.payByMpesa(CORE_10, phone);
  const staff = await signInAsStaff(page, app, "support");

  await page.goto("/console/payments");
  await expect(page.getByRole("table", { name: "Payments" })).toBeVisible();
  await page.getByRole("searchbox", { name: "Find a customer" }).fill(`+254 ${phone.slice(1)}`);
  await page.keyboard.press("Enter");
  await expect(page.locator("tbody").getByRole("row")).toHaveText([new RegExp(`Phone: ${phone}`)]);
  await checkPage(page, "console-search");
  await page.getByRole("link", { name }).click();
  const timeline = region(page, "Timeline");
  await expect(timeline).toContainText("Subscription created");
  await expect(region(page, "Payment methods")).toContainText(phone);

  await button(timeline, /^Refund/).click();
  await expect(dialog(page)).toContainText(/KES\s1,000 goes back to M-Pesa.*no subscription/);
  await dialog(page).getByLabel("Amount in KES").fill("1,001");
  await expect(dialog(page)).toContainText("This would be refused");
  await dialog(page).getByLabel("Amount in KES").fill("Ksh 500");
  // Half of the money buys half of April.
  await expect(dialog(page)).toContainText("Core, 10 seats, monthly through 16 April 2027");
  await dialog(page).getByLabel("Why").fill("Bought too early");
  await checkPage(page, "console-refund");
  await button(dialog(page), "Refund").click();
  await expect(dialog(page)).toContainText(/refund(ed| of) KES\s500/i);
  await button(dialog(page), "Done").click();

  await expect(region(page, "Plan")).toContainText("16 April 2027");
  await expect(timeline).toContainText(`${staff.email} · “Bought too early”`);
  await checkPage(page, "console-customer");
  const refunds = await app.sandbox.listRefunds({ reference });
  expect(refunds.map(({ amountMinor }) => amountMinor)).toEqual([50_000]);
});
