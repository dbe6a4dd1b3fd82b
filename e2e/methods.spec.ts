import { button, CORE_10, Customer, dialog, outcome, pickPlan } from "./support/billing";
import { region, uniquePhone } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";
import { payOnHostedPage, way } from "./support/paying";

const OTHER_CARD = "4000000000001234";

test("a number is added, made the default by keyboard, and removed", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const phone = uniquePhone();
  const rows = region(page, "Payment methods").getByRole("listitem");
  const nextCharge = region(page, "Next charge");
  await customer.payByCard(CORE_10);
  await customer.visit(page);
  await button(page, "Add a payment method").click();
  await expect(dialog(page)).toContainText("We charge KES 3 to check it");
  await way(page, "M-Pesa").check();
  await page.getByLabel("M-Pesa number").fill(phone);
  await checkPage(page, "add-method");
  await button(page, "Save the number").click();
  await expect(rows).toHaveText([/Visa.*Default/, new RegExp(phone)]);
  await expect(nextCharge).toContainText("We will charge Visa ending 4081");

  await button(page, /^Make default/).press("Enter");
  await expect(rows.last()).toBeFocused();
  await expect(nextCharge).toContainText(`We will send a prompt to M-Pesa ${phone}`);
  await page.getByLabel("Send an M-Pesa prompt").click();
  await expect(nextCharge).toContainText("We will mail you a link");

  await button(page, /^Remove.*M-Pesa/).click();
  await expect(dialog(page)).toContainText("Renewals will go to Visa ending 4081.");
  await checkPage(page, "remove-method");
  await button(dialog(page), "Remove").click();
  await expect(page.getByText("Renewals now go to Visa ending 4081.")).toBeVisible();
  await expect(rows).toHaveText([/Visa.*Default/]);
  expect(await customer.charged()).toEqual([1000]);
});

test("a failing card says why, and is replaced in one step", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const rows = region(page, "Payment methods").getByRole("listitem");
  await customer.payByCard(CORE_10);
  await app.sandbox.setCard({ email: customer.org.email, behavior: "decline" });
  await customer.visit(page);
  await pickPlan(page, "Core", 11);
  await button(page, "Pay KES 100").click();
  await expect(way(page, /Visa.*Its last payment failed/)).toBeChecked();
  await button(page, "Close").click();
  await expect(rows).toHaveText([/Its last payment failed\. .*insufficient funds/]);
  await checkPage(page, "failing-card");

  await button(page, /^Replace/).click();
  await expect(dialog(page)).toContainText("Renewals will go to the new one.");
  await checkPage(page, "replace-card");
  await button(page, "Pay KES 3 and add the card").click();
  await payOnHostedPage(page, app, OTHER_CARD);
  await outcome(page, "Card checked");
  await button(page, "Done").click();
  await expect(rows).toHaveText([/ending 1234.*Default/]);
  await expect(region(page, "Next charge")).toContainText("KES 997");
  expect(await customer.charged()).toEqual([1000, 3]);
});

test("the card that pays in place of an expired one renews next", async ({ page, app }) => {
  test.skip(!test.info().project.use.isMobile, "Nothing here depends on the screen.");
  const customer = await Customer.create(app);
  const { reference } = await customer.post<{ reference: string }>("pay", {
    method: "card",
    ...CORE_10,
  });
  await app.sandbox.payCheckout({ checkout: reference, expMonth: 4, expYear: 2027 });
  await expect
    .poll(async () => (await customer.org.api.get("/v1/billing/methods")).body.data)
    .toHaveLength(1);
  await customer.setClock("2027-05-01T10:00+03:00");
  await customer.visit(page, "/billing?pay=renewal");
  await expect(way(page, "This card has expired")).toBeDisabled();
  await way(page, "Another card").check();
  await expect(dialog(page)).toContainText("Renewals will go to this card.");
  await button(page, "Pay KES 1,000").click();
  await payOnHostedPage(page, app, OTHER_CARD);
  await button(page, "Done").click();
  await expect(region(page, "Next charge")).toContainText(/We will charge \w+ ending 1234/);
});
