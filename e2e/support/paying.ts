import { expect, type Locator, type Page } from "@playwright/test";
import type { PayLinkView } from "@/lib/contract/bills";
import type { TestApp } from "@/test/support/app";
import type { Customer } from "./billing";

export const way = (page: Page, name: string | RegExp): Locator =>
  page.getByRole("radio", { name });

export const payLinkOf = async (customer: Customer): Promise<string> =>
  (await customer.post<{ data: PayLinkView }>("pay-links")).data.url;

/** Pays on Paystack's or Maya's page and comes back as the browser would. Gives what was taken. */
export async function payOnHostedPage(page: Page, app: TestApp, card?: string): Promise<number> {
  await page.waitForURL(/checkout\//);
  const paid = await app.sandbox.payCheckout({ checkout: page.url(), card });
  await page.goto(paid.redirectUrl ?? "");
  return paid.amountMinor / 100;
}

/** Pro on Maya's page, from 1 April. */
export async function buyPro(app: TestApp, customer: Customer, seats: number): Promise<void> {
  const bill = { for: "purchase", plan: "pro", seats, billingCycle: "monthly", method: "card" };
  const { checkoutUrl } = await customer.post<{ checkoutUrl: string }>("checkout", bill);
  await app.sandbox.payCheckout({ checkout: checkoutUrl });
  await expect.poll(async () => (await subscriptionOf(customer)).seats).toBe(seats);
}

export const subscriptionOf = async (customer: Customer): Promise<Record<string, unknown>> =>
  (await customer.org.api.get("/v1/billing/subscription")).body.data;
