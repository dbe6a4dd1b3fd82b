import { button, CORE_10, Customer, dialog, followed, outcome } from "./support/billing";
import { pickPlan, region, signInByForm } from "./support/billing";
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
  await page.route("**/upgrade/preview?*", (route) => route.abort(), { times: 1 });
  await button(page, "Change plan").click();
  await page.getByRole("radio", { name: "Yearly" }).check();
  await button(page, "Continue").click();
  await expect(dialog(page)).toContainText("The price could not be worked out");
  await expect(dialog(page)).not.toContainText("KES");
  await expect(button(page, "Confirm change")).toBeDisabled();
  await checkPage(page, "preview-failed");

  // 10,000 for the year, less 15 and then 12 unused days of 30 at 1,000.
  await button(page, "Try again").click();
  await expect(button(page, "Confirm and pay KES 9,500")).toBeEnabled();
  await customer.setClock("2027-04-19T09:00+03:00");
  await button(page, "Confirm and pay KES 9,500").click();
  await expect(dialog(page)).toContainText("The amount has changed, and nothing was charged.");
  await button(page, "Confirm and pay KES 9,600").click();
  await outcome(page, "Paid");
  expect(await customer.charged()).toEqual([1000, 9600]);
});

test("without a card, a change is scheduled, withdrawn, then paid by a top-up", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  await customer.payByMpesa(CORE_10);
  await customer.visit(page);
  await pickPlan(page, "Growth", 20);
  await expect(button(page, /^Start a new period/)).toContainText("Pay KES 3,000 now");
  await checkPage(page, "change-without-card");
  await button(page, /^Wait for the period/).click();
  await expect(dialog(page)).toContainText("stays as it is until 1 May 2027");
  await button(page, "Confirm change").click();
  await expect(page.getByText("Your plan changes on 1 May 2027")).toBeVisible();
  await expect(region(page, "Next charge")).toContainText("KES 3,000");
  await checkPage(page, "scheduled");
  await button(page, "Withdraw the change").click();
  await expect(region(page, "Next charge")).toContainText("KES 1,000");

  await pickPlan(page, "Growth", 20);
  await button(page, /^Top up KES\s2,000 by M-Pesa/).click();
  await button(page, "Pay KES 2,000").click();
  await app.sandbox.approvePrompt({ reference: await followed(page) });
  await button(page, "Continue to the change").click();
  await expect(dialog(page)).toContainText("Paid from credit");
  await button(page, "Confirm change").click();
  await expect(region(page, "Current plan")).toContainText("Growth");
  expect(await customer.charged()).toEqual([1000, 2000]);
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
  await expect(page.getByText("The renewal was due on 1 May 2027")).toBeVisible();
  await expect(page.getByText("Pay by 8 May 2027 to keep access")).toContainText(
    "We next try Visa ending 4081 on 2 May 2027",
  );
  await checkPage(page, "past-due");
  await button(page, "Pay the renewal").click();
  await expect(dialog(page)).toContainText("This pays the month that began on 1 May 2027");
  await button(page, "Pay KES 1,000").click();
  await expect(dialog(page).getByRole("alert")).toContainText("did not go through");
  await checkPage(page, "declined");
  await button(page, "Close").click();

  await goTo("2027-05-10");
  await expect(page.getByText("the subscription ends on 7 June 2027")).toBeVisible();
  await expect(button(page, "Pay and restore access")).toBeVisible();
  await checkPage(page, "suspended");

  // The link in the mail, opened in a browser that is not signed in.
  await page.context().clearCookies();
  await app.sandbox.setCard({ email, behavior: "succeed" });
  await page.goto(`/billing?org=${organizationId}&pay=renewal`);
  await signInByForm(page, email, password);
  await expect(dialog(page)).toContainText("Core, 10 seats, monthly");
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
  await expect(plan).toContainText("Your subscription ended on 10 June 2027");
  await expect(button(page, "Choose a plan")).toBeEnabled();
  await checkPage(page, "ended");
});

test("a trial shows its end, and a hold says why nothing can be bought", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const { organizationId } = customer.org;
  await app.admin("trial", organizationId, "--days", "14");
  await customer.visit(page);
  await expect(page.getByText("Your trial ends on 15 April 2027")).toBeVisible();
  await expect(region(page, "First charge")).toContainText("KES 100");
  await checkPage(page, "trial");
  await button(page, "Start paying now").click();
  await expect(dialog(page)).toContainText("The trial ends then.");

  await app.admin("suspend", organizationId);
  await page.reload();
  await expect(page.getByText("This organization is on hold")).toBeVisible();
  await expect(button(page, "Change plan")).toBeDisabled();
  await checkPage(page, "on-hold");
});

test("a saved method is made the default and removed", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  await customer.payByMpesa({ amount: 50 }, "0712 000 111");
  await customer.visit(page);
  const nextCharge = region(page, "Next charge");
  await expect(nextCharge).toContainText("Charged to Visa ending 4081");
  await button(page, /^Make default/).click();
  await expect(nextCharge).toContainText("We send a prompt to M-Pesa 0712 000 111");
  await page.getByLabel("Prompt this number").click();
  await expect(nextCharge).toContainText("We mail you a link");

  await button(page, /^Remove M-Pesa/).click();
  await expect(dialog(page)).toContainText("Renewals go to this method");
  await checkPage(page, "remove-method");
  await button(dialog(page), "Remove").click();
  await expect(region(page, "Payment methods").getByRole("listitem")).toHaveText([/Visa/]);
});
