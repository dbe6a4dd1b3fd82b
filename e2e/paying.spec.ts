import { addMember } from "@/test/support/accounts";
import { button, CORE_10, Customer, dialog, followed, interactive } from "./support/billing";
import { outcome, pickPlan, region, signInAs, topUp, uniquePhone } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

test("an M-Pesa prompt survives a reload, is declined, and is paid on a retry", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  const phone = uniquePhone();
  await customer.visit(page);
  await button(page, "Top up").click();
  await button(page, "Skip").click();
  await page.getByLabel("Amount").fill("Ksh2500/=");
  await page.getByLabel("M-Pesa number").fill("0733 123 456");
  await expect(dialog(page)).toContainText("This number is on Airtel");
  await checkPage(page, "top-up");
  await page.getByLabel("M-Pesa number").fill(`+254 ${phone.slice(1)}`);
  await page.keyboard.press("Enter");
  const first = await followed(page);

  await page.reload();
  await expect(page.getByRole("status").getByText(`M-Pesa PIN on ${phone}`)).toBeVisible();
  await expect(dialog(page)).toContainText("KES 2,500");
  await expect(page.getByRole("timer")).toHaveText(/^[23]:\d\d/);
  await app.sandbox.declinePrompt({ reference: first });
  await outcome(page, "Not paid");
  await expect(dialog(page).getByRole("link", { name: "+254 700 000 000" })).toBeVisible();
  await checkPage(page, "not-paid");

  await button(page, "Try again").click();
  await expect(page.getByLabel("M-Pesa number")).toHaveValue(phone);
  await button(page, "Pay KES 2,500").click();
  const unanswered = await followed(page);
  await button(page, "Send again").click();
  await expect(page).not.toHaveURL(new RegExp(unanswered));
  await app.sandbox.approvePrompt({ reference: await followed(page) });
  await outcome(page, "Paid");
  await button(page, "Done").click();
  await expect(region(page, "Credit")).toContainText("KES 2,500");
  expect(await customer.charged()).toEqual([2500]);

  await button(page, "Pay for something else").click();
  await expect(dialog(page)).toContainText("This does not pay for your plan");
  await expect(page.getByLabel("M-Pesa number")).toHaveValue(phone);
  await page.getByLabel("Amount").fill("150001");
  await expect(page.getByRole("radio", { name: "Takes up to KES 150,000" })).toBeDisabled();
  await expect(button(page, "Pay KES 150,001")).toBeDisabled();
  await checkPage(page, "one-off");
  await page.keyboard.press("Escape");
  await expect(button(page, "Pay for something else")).toBeFocused();
});

test("a prompt from another device is shown, and counts after its countdown", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  const reference = await customer.prompt(CORE_10);
  const openedAt = new Date(Date.now() - 181_000);
  await app.ctx.db.payment.update({ where: { reference }, data: { openedAt } });
  await customer.visit(page);
  await outcome(page, "Still checking");
  await checkPage(page, "still-checking");
  await button(page, "Close").click();
  await expect(page.getByText("Waiting for your M-Pesa PIN")).toBeVisible();
  await app.sandbox.approvePrompt({ reference });
  await expect(region(page, "Current plan")).toContainText("Active");
  await expect(page.getByText("Waiting for your M-Pesa PIN")).toBeHidden();
});

test("a lost answer, a reload and a double click charge a saved card once", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  const fillIn = async () => {
    await interactive(page);
    await button(page, "Top up").click();
    await page.getByLabel("Amount").fill("700");
  };
  await customer.visit(page);
  await page.route(
    "**/v1/billing/pay",
    async (route) => {
      await route.fetch();
      await route.abort();
    },
    { times: 1 },
  );
  await fillIn();
  await button(page, "Pay KES 700").click();
  await expect(dialog(page)).toContainText("you will not be charged twice");
  await expect(page.getByLabel("Amount")).toHaveValue("700");

  await page.reload();
  await fillIn();
  await button(page, "Pay KES 700").click();
  await outcome(page, "Paid");
  expect(await customer.charged()).toEqual([1000, 700]);

  // Now that the payer has seen the outcome, the same input is a second payment.
  await button(page, "Done").click();
  await fillIn();
  await button(page, "Pay KES 700").dblclick();
  await expect(region(page, "Credit")).toContainText("KES 1,400");
  expect(await customer.charged()).toEqual([1000, 700, 700]);
});

test("the address that a checkout returns to proves nothing", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.visit(page);
  await pickPlan(page, "Core", 10);
  await button(page, "Skip").click();
  await page.getByRole("radio", { name: "Card" }).check();
  await button(page, "Pay KES 1,000").click();
  await page.getByRole("link", { name: "Cancel payment" }).click();
  await outcome(page, "Not paid yet");
  await checkPage(page, "came-back");

  await page.goto(`/billing?reference=${await followed(page)}&status=success`);
  await outcome(page, "Not confirmed yet");
  await expect(region(page, "Current plan")).toContainText("Free");
});

test("a bank's challenge is followed to its page and back", async ({ page, app }) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  await app.sandbox.setCard({ email: customer.org.email, behavior: "challenge" });
  await customer.visit(page);
  await pickPlan(page, "Growth", 20);
  await button(page, "Pay KES 2,000").click();
  await page.getByRole("link", { name: "Confirm with your bank" }).click();
  await button(page, "Authenticate").click();
  await outcome(page, "Paid");
  expect(await customer.charged()).toEqual([1000, 2000]);
});

test("two tabs each pay for their own organization", async ({ page, app, context }) => {
  const first = await Customer.create(app, { name: "First Shop" });
  const second = await Customer.create(app, { name: "Second Shop", ownerEmail: first.org.email });
  const otherTab = await context.newPage();
  await signInAs(page, app, first.org.userId);
  await page.goto("/billing");
  await expect(page).toHaveURL(new RegExp(`org=${first.org.organizationId}`));
  await second.visit(otherTab);

  for (const [tab, amount, name] of [
    [page, 300, "First Shop"],
    [otherTab, 800, "Second Shop"],
  ] as const) {
    await tab.bringToFront();
    await button(tab, "Top up").click();
    await button(tab, "Skip").click();
    await tab.getByLabel("Amount").fill(String(amount));
    await expect(dialog(tab)).toContainText(`For ${name}.`);
    await tab.getByRole("radio", { name: "Card" }).check();
    await button(tab, `Pay KES ${amount}`).click();
    await tab.waitForURL(/\/checkout\//);
    const { redirectUrl } = await app.sandbox.payCheckout({ checkout: tab.url() });
    await tab.goto(redirectUrl!);
    await outcome(tab, "Paid");
    await expect(tab.locator("header summary")).toContainText(name);
    await expect(region(tab, "Credit")).toContainText(`KES ${amount}`);
  }
});

test("a member and an outsider are told why they see no billing", async ({ page, app }) => {
  const customer = await Customer.create(app);
  const reference = await customer.payByCard(topUp(4321));
  const { organizationId } = customer.org;
  const member = await addMember(app, customer.org, "member");
  await signInAs(page, app, member.userId);
  await page.goto(`/billing?org=${organizationId}`);
  await expect(page.getByText("Your role does not include billing")).toBeVisible();
  expect(await page.content()).not.toContain("4321");
  await checkPage(page, "member");

  await signInAs(page, app, (await app.createOrg()).userId);
  await page.goto(`/billing?org=${organizationId}`);
  await expect(page.getByText("You are not a member of that organization")).toBeVisible();
  await page.goto(`/billing/payments/${reference}`);
  await expect(page.getByRole("heading", { name: "Page not found" })).toBeVisible();
  await checkPage(page, "not-found");
});

test("a first dialog asked for offline leaves the page, and opens once back online", async ({
  page,
  app,
}) => {
  await (await Customer.create(app)).visit(page);
  await page.context().setOffline(true);
  await button(page, "Top up").click();
  await expect(page.getByText("That could not be opened")).toBeVisible();
  await expect(region(page, "Credit")).toBeVisible();
  await page.context().setOffline(false);
  await expect(dialog(page)).toBeVisible();
});
