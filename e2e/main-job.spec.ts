import {
  button,
  Customer,
  dialog,
  interactive,
  outcome,
  pickPlan,
  region,
} from "./support/billing";
import { signInByForm, uniquePhone } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

test("buy by card, upgrade for what was shown, pay by M-Pesa and cancel", async ({ page, app }) => {
  test.slow();
  const password = "correct horse";
  const customer = await Customer.create(app, { password });
  const plan = region(page, "Current plan");

  await test.step("sign in", async () => {
    await page.goto("/");
    await signInByForm(page, customer.org.email, password);
    await expect(plan).toContainText("Free");
    await expect(page.getByText("no real money moves")).toBeVisible();
    await checkPage(page, "free");
  });

  await test.step("buy Core with 10 seats on the hosted page", async () => {
    await pickPlan(page, "Core", 10);
    await page.getByLabel("Legal name").fill("Demo Traders Limited");
    await page.getByLabel("KRA PIN").fill("P0512");
    await button(page, "Save and continue").click();
    await expect(dialog(page)).toContainText("Enter a KRA PIN");
    await checkPage(page, "invoice-details");
    await page.getByLabel("KRA PIN").fill("p051234567x");
    await button(page, "Save and continue").click();
    await page.getByRole("radio", { name: "Card" }).check();
    await expect(dialog(page)).toContainText("Renewals will go to this card.");
    await checkPage(page, "purchase");
    await button(page, "Pay KES 1,000").click();
    await page.getByRole("button", { name: "Succeeds" }).first().click();
    await page.getByRole("button", { name: /^Pay / }).click();
    await outcome(page, "Paid");
    await expect(dialog(page)).toContainText("paid through 1 May 2027");
    await checkPage(page, "paid");
    await button(page, "Done").click();
    await expect(plan).toContainText(/Core\s*Active\s*10 seats · KES\s1,000 a month/);
    await expect(region(page, "Payment methods")).toContainText("Visa ending 4081");
    const [{ id }] = (await customer.org.api.get("/v1/billing/invoices")).body.data;
    const { buyer } = (await customer.org.api.get(`/v1/billing/invoices/${id}`)).body.data;
    expect(buyer).toMatchObject({ name: "Demo Traders Limited", taxPin: "P051234567X" });
  });

  await test.step("change to Growth with 20 seats, with 20 of 30 days left", async () => {
    await customer.setClock("2027-04-11T15:00+03:00");
    await page.reload();
    await interactive(page);
    await pickPlan(page, "Growth", 20);
    await expect(dialog(page)).toContainText("Growth with 20 seats for 20 days");
    await expect(dialog(page)).toContainText("From 1 May 2027 you pay KES 3,000 a month.");
    await page.getByText("How this is worked out").click();
    await expect(dialog(page).getByRole("definition")).toHaveText([
      "KES 2,000",
      "−KES 667",
      "KES 1,333",
    ]);
    await checkPage(page, "change");
    await button(page, "Pay KES 1,333").click();
    await expect(dialog(page)).toContainText("You now have 20 seats on Growth.");
    await button(page, "Done").click();
    await expect(plan).toContainText(/Growth\s*Active\s*20 seats/);
    expect(await customer.charged()).toEqual([1000, 1333]);
  });

  await test.step("renew early by M-Pesa, answering on the sandbox phone", async () => {
    await button(page, "Renew early").click();
    await expect(dialog(page)).toContainText("It covers 1 May 2027 to 1 June 2027.");
    await page.getByRole("radio", { name: "M-Pesa" }).check();
    await page.getByLabel("M-Pesa number").fill(uniquePhone());
    await expect(page.getByLabel("for renewals, instead of Visa ending 4081")).not.toBeChecked();
    await checkPage(page, "renewal");
    await button(page, "Pay KES 3,000").click();
    await outcome(page, "Check your phone");
    await checkPage(page, "waiting");
    const opened = page.context().waitForEvent("page");
    await page.getByRole("link", { name: "sandbox phone" }).click();
    await button(await opened, "Approve").click();
    await page.bringToFront();
    await outcome(page, "Paid");
    await expect(dialog(page)).toContainText(/Renewals go to\s*Visa ending 4081/);
    await button(page, "Done").click();
    await expect(plan).toContainText("Paid through 1 June 2027");
    expect(await customer.charged()).toEqual([1000, 1333, 3000]);
    await checkPage(page, "active");
  });

  await test.step("cancel and resume by keyboard, which keeps its place", async () => {
    await button(page, "Cancel plan").press("Enter");
    await expect(dialog(page)).toContainText("You keep access until 1 June 2027");
    await checkPage(page, "cancel");
    await button(dialog(page), "Cancel plan").press("Enter");
    await expect(plan).toBeFocused();
    await expect(page.getByText("Your plan ends on 1 June 2027")).toBeVisible();
    await expect(region(page, "Next charge")).toBeHidden();
    await checkPage(page, "ending");
    await button(page, "Resume plan").press("Enter");
    await expect(plan).toBeFocused();
    await expect(region(page, "Next charge")).toContainText("Due 1 June 2027");
  });
});

test("a Philippine organization goes from Free to Pro on Maya's page", async ({ page, app }) => {
  const customer = await Customer.create(app, { currency: "PHP" });
  await customer.visit(page);
  await pickPlan(page, "Pro", 5);
  await button(page, "Skip").click();
  await expect(page.getByRole("radio", { name: "Maya" })).toBeChecked();
  await checkPage(page, "maya-purchase");
  await button(page, "Pay ₱49.95").click();
  await button(page, "Decline the card").click();
  await outcome(page, "Not paid");
  await button(page, "Try again").click();
  await button(page, "Pay ₱49.95").click();
  await expect(page).toHaveURL(/maya-checkout/);
  await page.getByRole("button", { name: /^Pay / }).click();
  await outcome(page, "Paid");
  await button(page, "Done").click();
  await expect(region(page, "Current plan")).toContainText(/Pro\s*Active\s*5 seats · ₱49.95/);
  expect(await customer.charged()).toEqual([49.95]);
  await checkPage(page, "maya-active");

  await pickPlan(page, "Pro", 8);
  await expect(button(page, "Pay ₱29.97")).toBeVisible();
  await expect(page.locator("body")).not.toContainText(/M-Pesa|KES|Top up|something else/, {
    useInnerText: true,
  });
});
