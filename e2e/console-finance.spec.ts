import { readFileSync } from "node:fs";
import { button, CORE_10, Customer, region } from "./support/billing";
import { signInAsStaff } from "./support/console";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

test("a viewer reads the overview's charts by keyboard, and downloads the invoices", async ({
  page,
  app,
}, { project }) => {
  test.skip(project.name !== "phone");
  // On the real clock, so that it is in this month's figures. Other specs add theirs.
  const customer = new Customer(app, await app.createOrg({ name: "Demo Ledger Keepers" }));
  const reference = await customer.payByCard(CORE_10);
  await signInAsStaff(page, app, "viewer");

  await page.goto("/console");
  await expect(region(page, "Collected by method")).toContainText(/Card \d+ payment/);
  const chart = page.getByRole("slider", { name: "Movements by month" });
  await expect(chart).toHaveAttribute("aria-valuetext", /: New KES\s[1-9]/);
  await chart.press("ArrowLeft");
  await expect(chart).toHaveAttribute("aria-valuenow", "10");
  await checkPage(page, "console-overview");

  await page.getByRole("link", { name: "As a table" }).click();
  const months = page.getByRole("table", { name: "Recurring revenue by month" });
  await expect(months.getByRole("row")).toHaveCount(13);

  await button(page, "Invoices").click();
  await expect(page.getByRole("table", { name: "Invoices" })).toBeVisible();
  await checkPage(page, "console-invoices");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Download CSV" }).click();
  const lines = readFileSync(await (await download).path(), "utf8").split("\r\n");
  expect(lines.find((line) => line.includes(reference))).toMatch(
    /,Demo Ledger Keepers,,KES,.*,1000\.00,/,
  );
});
