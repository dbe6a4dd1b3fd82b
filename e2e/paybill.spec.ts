import { pdfPages } from "@/test/support/pdf-text";
import { button, CORE_10, Customer, dialog, interactive, outcome, region } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";
import { payLinkOf, subscriptionOf, way } from "./support/paying";

test("renewals are paid through the Paybill, and the page notices", async ({ page, app }, info) => {
  test.skip(info.project.name !== "phone", "Once is enough, and a Paybill is paid from a phone.");
  const customer = await Customer.create(app);
  await customer.payByMpesa(CORE_10);
  const { accountNumber } = (await customer.org.api.get("/v1/billing/paybill")).body.data;
  await customer.visit(page);
  await page.getByText("Set up a standing order").click();
  await expect(region(page, "Paybill or bank")).toContainText(
    new RegExp(`account ${accountNumber}.*KES\\s1,000 on day 27 of every month`),
  );
  await checkPage(page, "paybill-card");

  await button(page, "Renew early").click();
  await way(page, /Paybill or bank/).check();
  await checkPage(page, "paybill-way");
  await button(page, "Get the details").click();
  await outcome(page, "Waiting for your transfer");
  await checkPage(page, "paybill-order");
  const href = await page.getByRole("link", { name: "Pro forma invoice" }).getAttribute("href");
  const proForma = (await pdfPages(await (await page.request.get(href ?? "")).body())).join();
  expect(proForma).toMatch(/Pro forma invoice/i);
  expect(proForma).toContain(accountNumber);

  const opened = page.context().waitForEvent("page");
  await dialog(page).getByRole("link", { name: "Send it in the sandbox" }).click();
  const phone = await opened;
  await expect(phone.getByLabel("Account number")).toHaveValue(accountNumber);
  await button(phone, "Send").click();
  const receipt = /\w{10}/.exec(await phone.getByRole("status").innerText())?.[0] ?? "none";
  await checkPage(phone, "paybill-sandbox");
  await phone.close();
  await outcome(page, "Paid");
  await expect(dialog(page)).toContainText(receipt);
  await button(page, "Done").click();
  await expect(region(page, "Next charge")).toContainText(/1 June 2027.*we send no prompt/);

  await customer.setClock("2027-06-02T10:00+03:00");
  const link = await payLinkOf(customer);
  await page.reload();
  await expect(page.getByText("Your transfer has not come yet.")).toBeVisible();
  await app.sandbox.payBill({ account: accountNumber, amount: 400 });
  await expect(page.getByText(/KES\s600 was due on 1 June 2027/)).toBeVisible();

  await page.context().clearCookies();
  await page.goto(link);
  await interactive(page);
  await expect(page.getByText(accountNumber)).toBeVisible();
  await checkPage(page, "paybill-link");
  await app.sandbox.payBill({ account: accountNumber, amount: 600, payer: "business" });
  await expect(page.getByRole("heading", { name: "Already paid" })).toBeVisible();
  expect(await subscriptionOf(customer)).toMatchObject({ paidThrough: "2027-07-01T06:00:00.000Z" });
  expect(await customer.charged()).toEqual([1000]);
});
