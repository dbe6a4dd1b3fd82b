import { button, CORE_10, Customer, dialog, followed, outcome } from "./support/billing";
import { pickPlan, region, signInByForm, uniquePhone } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

test("the picker prices as you type, and says when more seats cost less", async ({ page, app }) => {
  await (await Customer.create(app)).visit(page);
  await button(page, "Choose a plan").click();
  await page.getByLabel("Seats").fill("2.5");
  await expect(dialog(page)).toContainText("Enter a whole number from 1 to 1,000,000.");
  await expect(button(page, "Continue")).toBeDisabled();
  await page.getByLabel("Seats").fill("50");
  await expect(dialog(page)).toContainText("51 seats would cost KES 920 less a month");
  await checkPage(page, "picker");
  await button(page, "Take 51 seats").click();
  await expect(dialog(page).getByRole("status")).toContainText("KES 4,080 a month");

  await page.getByRole("radio", { name: "Scale" }).check();
  await page.getByRole("radio", { name: "Yearly" }).check();
  await page.getByLabel("Seats").fill("1,000,000");
  await expect(dialog(page).getByRole("status")).toHaveText(
    "KES 1,600,000,000 a year You save KES 320,000,000",
  );
  await checkPage(page, "picker-largest");
});

test("a change is never confirmed on a missing or stale figure", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  await customer.setClock("2027-04-16T09:00+03:00");
  await customer.visit(page);
  await page.route("**/billing/quote?*", (route) => route.abort(), { times: 1 });
  await button(page, "Change plan").click();
  await page.getByRole("radio", { name: "Yearly" }).check();
  await button(page, "Continue").click();
  await expect(dialog(page)).toContainText("We could not work out the price");
  await expect(dialog(page)).not.toContainText("KES");
  await expect(button(page, "Pay")).toBeDisabled();
  await checkPage(page, "preview-failed");

  // 10,000 for the year, less 15 and then 12 unused days of 30 at 1,000.
  await button(page, "Try again").click();
  await expect(button(page, "Pay KES 9,500")).toBeEnabled();
  await customer.setClock("2027-04-19T09:00+03:00");
  await button(page, "Pay KES 9,500").click();
  await expect(dialog(page)).toContainText("The amount has changed, and nothing was charged.");
  await button(page, "Pay KES 9,600").click();
  await outcome(page, "Paid");
  expect(await customer.charged()).toEqual([1000, 9600]);
});

test("a change is scheduled and withdrawn, and a smaller plan leaves credit", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  await customer.payByMpesa(CORE_10);
  await customer.visit(page);
  await pickPlan(page, "Growth", 20);
  await page.getByRole("radio", { name: "On 1 May 2027" }).check();
  await expect(dialog(page)).toContainText("Until then your plan stays as it is.");
  await checkPage(page, "change-later");
  await button(page, "Confirm change").click();
  await expect(region(page, "Next charge")).toContainText("KES 3,000");
  await expect(page.getByText("To Growth, 20 seats, monthly, at KES 3,000")).toBeVisible();
  await checkPage(page, "scheduled");
  await button(page, "Keep my current plan").click();
  await expect(region(page, "Next charge")).toContainText("KES 1,000");

  await pickPlan(page, "Core", 6);
  await expect(dialog(page)).toContainText("KES 400 is left over");
  await button(page, "Confirm change").click();
  await expect(page.getByText("You now have 6 seats on Core.")).toBeVisible();
  await expect(region(page, "Credit")).toContainText("KES 400");
  expect(await customer.charged()).toEqual([1000]);
});

test("past due, suspended and ended each show their date and way out", async ({ page, app }) => {
  test.slow();
  const password = "correct horse";
  const customer = await Customer.create(app, { password });
  const { email, organizationId } = customer.org;
  const plan = region(page, "Current plan");
  const goTo = async (day: string) => {
    await page.getByLabel("Date").fill(day);
    await button(page, "Go to date").click();
  };
  await customer.payByCard(CORE_10);
  await app.sandbox.setCard({ email, behavior: "decline" });
  await customer.visit(page);

  await button(page, "+1 month").click();
  await expect(page.getByText("KES 1,000 was due on 1 May 2027")).toBeVisible();
  await expect(page.getByText("Pay by 8 May 2027 to keep access")).toContainText(
    /insufficient funds.* We will try Visa ending 4081 on 2 May 2027/,
  );
  await checkPage(page, "past-due");
  await button(page, "Pay now").click();
  await expect(dialog(page)).toContainText("It covers 1 May 2027 to 1 June 2027.");
  await button(page, "Pay KES 1,000").click();
  await expect(dialog(page).getByRole("alert")).toContainText("insufficient funds");
  await checkPage(page, "declined");
  await button(page, "Close").click();

  await goTo("2027-05-10");
  await expect(page.getByText("Pay by 7 June 2027, or your plan ends")).toBeVisible();
  await expect(button(page, "Pay and restore access")).toBeVisible();
  await checkPage(page, "suspended");

  // The link in the mail, opened in a browser that is not signed in.
  await page.context().clearCookies();
  await app.sandbox.setCard({ email, behavior: "succeed" });
  await page.goto(`/billing?org=${organizationId}&pay=renewal`);
  await signInByForm(page, email, password);
  await expect(dialog(page)).toContainText("Core with 10 seats for a month");
  await button(page, "Pay KES 1,000").click();
  await expect(plan).toContainText("Paid through 10 June 2027");

  // Coming back from the receipt must not ask for the money again.
  await page.getByRole("link", { name: "View receipt" }).click();
  await expect(page.getByRole("link", { name: /^PDF/ })).toBeVisible();
  await page.route("**/v1/billing/subscription", (route) => route.abort());
  await page.goBack();
  await outcome(page, "Paid");
  await expect(plan).toContainText("Paid through 10 June 2027");
  await page.unrouteAll();
  await button(page, "Done").click();

  await customer.post("cancel");
  await goTo("2027-06-11");
  await expect(plan).toContainText("Your plan ended on 10 June 2027");
  await expect(button(page, "Choose a plan")).toBeEnabled();
  await checkPage(page, "ended");
});

test("paying in a trial keeps the rest of it, and a hold says why nothing can be bought", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  const { organizationId } = customer.org;
  await app.admin("trial", organizationId, "--days", "14");
  await customer.setClock("2027-04-08T09:00+03:00");
  await customer.visit(page);
  await expect(page.getByText("Your trial ends on 15 April 2027")).toBeVisible();
  await expect(region(page, "First charge")).toContainText("KES 100");
  await checkPage(page, "trial");
  await button(page, "Pay now").click();
  await button(page, "Skip").click();
  await expect(dialog(page)).toContainText("It covers 15 April 2027 to 15 May 2027.");
  await page.getByLabel("M-Pesa number").fill(uniquePhone());
  await button(page, "Pay KES 100").click();
  await app.sandbox.approvePrompt({ reference: await followed(page) });
  await button(page, "Done").click();
  await expect(region(page, "Current plan")).toContainText("Paid through 15 May 2027");

  await app.admin("suspend", organizationId);
  await page.reload();
  await expect(page.getByText("This organization is on hold")).toBeVisible();
  await expect(button(page, "Change plan")).toBeDisabled();
  await checkPage(page, "on-hold");
});
