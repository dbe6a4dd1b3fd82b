import { button, Customer, dialog, interactive, outcome } from "./support/billing";
import { region } from "./support/billing";
import { signInAsStaff } from "./support/console";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";
import { payOnHostedPage } from "./support/paying";

test.skip(({ isMobile }) => !isMobile, "There is one catalog, so only one project may edit it.");

// Other specs buy from the same catalog meanwhile, so this one touches only a plan of its own.
test("a plan is added, sold with a coupon, and given a new price", async ({ page, app }) => {
  const customer = await Customer.create(app, { currency: "PHP" });
  const openConsole = async (path: string) => {
    await signInAsStaff(page, app);
    await page.goto(`/console/${path}`);
    await interactive(page);
  };
  const team = region(page, "Plan 2");

  await openConsole("catalog?currency=PHP");
  await button(page, "Edit catalog").click();
  await button(page, "Add a plan").click();
  await team.getByLabel("Name").fill("Team");
  await team.getByLabel("Markup").fill("10,01");
  await team.getByLabel("Description").fill("A demo plan <b>for teams</b>.");
  await team.getByLabel("Features").fill("• Shared inboxes\n\n- Audit trail\n");
  await button(page, "Save catalog").click();
  await expect(team.getByLabel("Markup")).toBeFocused();
  await expect(team.getByLabel("Markup")).toHaveAccessibleDescription(/Send a number/);
  await team.getByLabel("Markup").fill("10.01");
  await expect(region(page, "Prices after saving")).toContainText("₱20.00");
  await checkPage(page, "catalog-editor");
  await button(page, "Save catalog").click();
  await expect(region(page, "Team")).toContainText("Audit trail");

  await page.goto("/console/coupons");
  await interactive(page);
  await button(page, "New coupon").click();
  await page.getByLabel("Code").fill("team 25");
  await page.getByLabel("Percent off").fill("25%");
  await page.getByLabel("Periods").fill("3");
  await page.getByLabel("Team (PHP)").check();
  await checkPage(page, "coupon-form");
  await button(page, "Create coupon").click();
  await expect(page.getByRole("row", { name: "TEAM25" })).toContainText("25% off for 3 months");
  await checkPage(page, "coupons");

  await customer.visit(page);
  await button(page, "Choose a plan").click();
  await page.getByRole("radio", { name: "Team" }).check();
  await expect(dialog(page).getByRole("listitem")).toHaveText(["Shared inboxes", "Audit trail"]);
  await page.getByLabel("Seats").fill("10");
  await button(page, "Continue").click();
  await button(page, "Skip").click();
  await button(page, "Have a coupon?").click();
  const code = page.getByLabel("Coupon code");
  await code.fill("TEAM50");
  await code.press("Enter");
  await expect(code).toHaveAccessibleDescription(/There is no coupon with this code/);
  await code.fill("team25");
  // With a code typed but not applied, the button applies it and pays nothing.
  await button(page, "Pay ₱200.00").click();
  await expect(dialog(page)).toContainText("25% off for 3 months. It takes off ₱50.00.");
  await checkPage(page, "coupon-applied");
  await button(page, "Pay ₱150.00").click();
  expect(await payOnHostedPage(page, app)).toBe(150);
  await outcome(page, "Paid");
  await customer.setClock("2027-04-16T09:00+03:00");

  await openConsole("catalog?currency=PHP");
  await button(page, "Edit catalog").click();
  await team.getByLabel("Markup").fill("14.01");
  await expect(region(page, "Prices after saving")).toContainText("₱24.00 was ₱20.00");
  await button(page, "Save catalog").click();
  await expect(button(page, "Move to today's price")).toBeVisible();
  await checkPage(page, "catalog");
  await button(page, "Move to today's price").click();
  await dialog(page).getByLabel("Plan").selectOption("Team");
  await expect(dialog(page)).toContainText("This moves 1 subscriber");
  await button(page, "Move and mail them").click();
  await expect(dialog(page)).toBeHidden();

  await page.context().clearCookies();
  await page.goto("/sign-in");
  await page.getByRole("link", { name: "See plans and prices" }).click();
  await expect(region(page, "Growth")).toContainText("51–500 seatsKES 130");
  await checkPage(page, "pricing");
  await page.getByRole("link", { name: "Philippines" }).click();
  await expect(region(page, "Team")).toContainText("₱24.00 a seat a month");
  await expect(region(page, "Team")).toContainText("A demo plan <b>for teams</b>.");

  const subscription = () => customer.org.api.get("/v1/billing/subscription");
  await expect.poll(async () => (await subscription()).body.data.priceChange).not.toBeNull();
  await customer.visit(page);
  await expect(region(page, "Current plan")).toContainText(
    "coupon TEAM25: 25% off for 3 months, until 1 July 2027",
  );
  await expect(page.getByText("Your price goes up on 1 June 2027")).toBeVisible();
  await expect(region(page, "Next charge")).toContainText("₱150.00");
  await checkPage(page, "coupon-held");
  await button(page, "Change plan").click();
  await page.getByLabel("Seats").fill("9");
  await expect(dialog(page)).toContainText("9 seats × ₱20.00");
  await page.getByLabel("Seats").fill("11");
  await expect(dialog(page)).toContainText("11 seats × ₱24.00");
  await expect(dialog(page)).toContainText("This choice puts every seat on today's price.");
  await checkPage(page, "picker-kept-price");
  await page.getByRole("radio", { name: "Yearly" }).check();
  await button(page, "Continue").click();
  await expect(dialog(page)).toContainText("This ends your coupon TEAM25");
});

test("the picker fits a phone with long names, eight tiers and many plans", async ({
  page,
  app,
}) => {
  await (await Customer.create(app)).visit(page);
  const starts = [1, 11, 51, 501, 5001, 50_001, 100_001, 500_001];
  const planAt = (index: number) => ({
    id: `plan-${index}`,
    name: `${"W".repeat(37)} ${index}`,
    description: "A demo plan with a long description. ".repeat(8),
    features: ["A demo feature", "w".repeat(120)],
    tiers: starts.map((fromSeats, tier) => ({ fromSeats, pricePerSeat: 1_000_000 + index - tier })),
  });
  for (const count of [4, 20]) {
    const plans = Array.from({ length: count }, (_, index) => planAt(index));
    const json = { data: { monthsBilledYearly: 10, plans } };
    await page.route("**/v1/billing/plans", (route) => route.fulfill({ json }));
    await button(page, "Choose a plan").click();
    await expect(dialog(page).getByText(/^W{37} \d/)).toHaveCount(count);
    await expect(dialog(page).getByRole("status")).toContainText("KES 1,000,000 a month");
    await checkPage(page, `picker-${count}-plans`);
    await button(page, "Close").click();
  }
});
