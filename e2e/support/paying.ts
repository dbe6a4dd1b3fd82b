import { expect, type Locator, type Page } from "@playwright/test";
import type { PayLinkView } from "@/lib/contract/bills";
import type { TestApp } from "@/test/support/app";
import type { Customer } from "./billing";

export const way = (page: Page, name: string | RegExp): Locator =>
  page.getByRole("radio", { name });

export const payLinkOf = async (customer: Customer): Promise<string> =>
  (await customer.post<{ data: PayLinkView }>("pay-links")).data.url;

/** Waits for Paystack's or Maya's page, pays there, and comes back as the browser would. */
export async function payOnHostedPage(page: Page, app: TestApp, card?: string): Promise<void> {
  await page.waitForURL(/checkout\//);
  const { redirectUrl } = await app.sandbox.payCheckout({ checkout: page.url(), card });
  await page.goto(redirectUrl ?? "");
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
