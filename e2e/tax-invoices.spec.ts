import { type Stack, startStack } from "@/test/support/stack";
import { button, CORE_10, Customer } from "./support/billing";
import { signInAsStaff } from "./support/console";
import { test as base, expect } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

// The shared stack does not sign.
const test = base.extend<{ app: Stack }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  app: async ({}, provide) => {
    const stack = await startStack({ signing: true });
    await provide(stack);
    await stack.close();
  },
});
test.skip(({ isMobile }) => !isMobile, "It starts a stack of its own, so it runs once.");

test("staff retry a refused invoice, and the payer then corrects its PIN", async ({
  page,
  app,
}) => {
  const states = async () =>
    (await app.ctx.db.taxRecord.findMany({ orderBy: { invoiceId: "asc" } })).map(
      ({ status }) => status,
    );
  await app.sandbox.addFault({
    kind: "error",
    operation: "create_sale",
    status: 400,
    message: "branch is closed",
    times: 1,
  });
  const customer = await Customer.create(app);
  const reference = await customer.payByCard(CORE_10);
  await expect.poll(states).toEqual(["failed"]);

  await signInAsStaff(page, app);
  await page.goto("/console/tax?status=failed");
  await expect(page.getByText("DigiTax refused it: branch is closed")).toBeVisible();
  await checkPage(page, "console-tax");
  await button(page, "Retry: INV-000001").click();
  await button(page, "Send again").click();
  await expect(page.getByText("No document matches.")).toBeVisible();
  await expect.poll(states, { timeout: 20_000 }).toEqual(["signed"]);

  await page.context().clearCookies();
  await customer.visit(page, `/billing/payments/${reference}`);
  await expect(page.getByText("eTIMS signed")).toBeVisible();
  await button(page, "Correct the name or KRA PIN").click();
  await page.getByLabel("KRA PIN").fill("12345");
  await button(page, "Issue corrected invoice").click();
  await expect(page.getByText(/^Enter a KRA PIN/)).toBeVisible();
  await checkPage(page, "correct-invoice");
  await page.getByLabel("KRA PIN").fill("p000000042z");
  await button(page, "Issue corrected invoice").click();
  await expect(page.getByRole("heading", { name: "Invoice INV-000002" })).toBeVisible();
  await expect(page.getByText("P000000042Z")).toBeVisible();
  await expect(page.getByRole("link", { name: /CN-000001/ })).toBeVisible();
  await checkPage(page, "corrected-invoice");
});
