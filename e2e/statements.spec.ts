import { randomInt } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { asCsv, asWorkbook, charged, fullLayout, paid } from "@/test/support/statements";
import { signInAsStaff } from "./support/console";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

test("staff import a statement after a preview, and assign what did not match", async ({
  page,
  app,
}, info) => {
  test.skip(info.project.name !== "desktop", "It ends on a phone's screen.");
  const { organizationId: id } = await app.createOrg({ name: "Mninga Printers" });
  const stored = () => app.ctx.db.organization.findUniqueOrThrow({ where: { id } });
  const account = (await stored()).accountNumber!;
  const payment = (amount: number, typed: string) =>
    paid(`XX${randomInt(1e7, 1e8)}`, "2025-03-20 10:00:00", amount, typed);
  const [exact, mistyped] = [payment(1200, account), payment(3480.5, account.slice(0, -1))];
  const rows = [exact, charged(exact, 5), mistyped];
  const buffer = asWorkbook(fullLayout(rows, app.ctx.settings.transfers!.shortCode!));
  const choose = (name: string, buffer: Buffer) =>
    page.getByLabel("Statement", { exact: true }).setInputFiles({ name, buffer, mimeType: "" });

  await signInAsStaff(page, app, "support");
  await page.goto("/console/transfers");
  await page.getByRole("button", { name: "Record a payment" }).click();
  await checkPage(page, "transfer-record");
  await page.getByRole("button", { name: "Cancel" }).click();
  await page.getByRole("link", { name: "Import a statement" }).click();
  await choose("other.csv", asCsv(fullLayout(rows, "777000")));
  await expect(page.getByText("This statement is for short code 777000")).toBeVisible();

  await choose("march.xlsx", buffer);
  await expect(page.getByRole("row", { name: exact.receipt })).toContainText("Matched");
  await expect(page.getByRole("row", { name: mistyped.receipt })).toContainText("Unmatched");
  expect((await stored()).creditBalance).toBe(0n);
  await checkPage(page, "statement-preview");
  await page.getByRole("button", { name: "Import", exact: true }).click();
  await page.getByRole("link", { name: "Assign unmatched money" }).click();

  await page.getByLabel("Search transfers").fill(mistyped.receipt);
  const row = page.getByRole("row", { name: mistyped.receipt });
  await expect(row).toContainText("Perhaps Mninga Printers");
  expect((await stored()).creditBalance).toBe(120_000n);
  await checkPage(page, "transfers-unmatched");
  await page.setViewportSize({ width: 360, height: 740 });
  await row.getByRole("button", { name: "Assign" }).click();
  await page.getByRole("radio", { name: /Mninga Printers/ }).check();
  await checkPage(page, "transfer-assign");
  await page.getByRole("button", { name: "Assign the money" }).click();
  await expect(page.getByText(/3,480.50 is booked to Mninga Printers/)).toBeVisible();
  expect((await stored()).creditBalance).toBe(468_050n);

  await writeFile(info.outputPath("march.xlsx"), buffer);
  const again = await app.admin("import-statement", info.outputPath("march.xlsx"));
  expect(again).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Known already: 2 payments."),
  });
});
