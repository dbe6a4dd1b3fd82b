import { randomInt } from "node:crypto";
import { expect, type Locator, type Page } from "@playwright/test";
import type { PayReply } from "@/lib/contract/pay";
import { sessionCookie } from "@/test/support/accounts";
import type { ApiOrg, TestApp } from "@/test/support/app";

/** The rules' worked sums use a period from 1 April, at 09:00 in Nairobi. */
const APRIL_FIRST = "2027-04-01T09:00+03:00";

export const CORE_10 = {
  metadata: { type: "mail_subscription", plan: "core", seats: 10, billingCycle: "monthly" },
};

export const topUp = (amount: number): object => ({ amount, metadata: { type: "credit_topup" } });

/** As a page shows it: "0712 345 678". Its own, because the sandbox phone is shared. */
export const uniquePhone = (): string => `0712 ${randomInt(100, 1000)} ${randomInt(100, 1000)}`;

export const button = (within: Page | Locator, name: string | RegExp): Locator =>
  within.getByRole("button", { name, exact: true });
export const region = (page: Page, name: string): Locator =>
  page.getByRole("region", { name, exact: true });
export const dialog = (page: Page): Locator => page.getByRole("dialog");

export const outcome = (page: Page, headline: string): Promise<void> =>
  expect(dialog(page).getByRole("heading", { name: headline, exact: true })).toBeVisible();

/** Next adds this element once the page answers to presses. */
export const interactive = (page: Page): Promise<void> =>
  page.locator("next-route-announcer").waitFor({ state: "attached" });

/** Skips the form, which the main job and the account tests go through. */
export async function signInAs(page: Page, app: TestApp, userId: string): Promise<void> {
  const [name, value] = (await sessionCookie(app.ctx, userId)).split("=") as [string, string];
  await page.context().addCookies([{ name, value, url: app.url }]);
}

export async function signInByForm(page: Page, email: string, password: string): Promise<void> {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await button(page, "Sign in").click();
  await page.waitForURL(/\/billing\?org=/);
}

/** An organization, with short cuts for what a test only sets up or checks. */
export class Customer {
  constructor(
    private readonly app: TestApp,
    readonly org: ApiOrg,
  ) {}

  static async create(
    app: TestApp,
    options?: Parameters<TestApp["createOrg"]>[0],
  ): Promise<Customer> {
    const customer = new Customer(app, await app.createOrg({ name: "Demo Traders", ...options }));
    await customer.setClock(APRIL_FIRST);
    return customer;
  }

  async post<Reply>(path: string, body?: object): Promise<Reply> {
    const reply = await this.org.api.post(`/v1/billing/${path}`, body);
    expect(reply.status, reply.text).toBe(200);
    return reply.body as Reply;
  }

  setClock(now: string): Promise<void> {
    return this.post("test-clock", { now });
  }

  async payByCard(body: object): Promise<string> {
    const { reference } = await this.post<PayReply>("pay", { method: "card", ...body });
    await this.app.sandbox.payCheckout({ checkout: reference });
    return this.paid(reference);
  }

  async prompt(body: object, phone = uniquePhone()): Promise<string> {
    return (await this.post<PayReply>("pay", { method: "mobile_money", phone, ...body })).reference;
  }

  async payByMpesa(body: object, phone?: string): Promise<string> {
    const reference = await this.prompt(body, phone);
    await this.app.sandbox.approvePrompt({ reference });
    return this.paid(reference);
  }

  private async paid(reference: string): Promise<string> {
    const status = async (): Promise<unknown> =>
      (await this.org.api.get(`/v1/billing/payments/${reference}`)).body.data.status;
    await expect.poll(status).toBe("paid");
    return reference;
  }

  /** What the gateway itself says it took, payment by payment, in major units. */
  async charged(): Promise<number[]> {
    const transactions = await this.app.sandbox.listTransactions({ email: this.org.email });
    return transactions.filter(({ paid }) => paid).map(({ amountMinor }) => amountMinor / 100);
  }

  async visit(page: Page, path = "/billing"): Promise<void> {
    const url = new URL(path, this.app.url);
    url.searchParams.set("org", this.org.organizationId);
    await signInAs(page, this.app, this.org.userId);
    await page.goto(url.href);
    await interactive(page);
  }
}

/** From the billing page, through the plan picker, to the step after it. */
export async function pickPlan(page: Page, plan: string, seats: number): Promise<void> {
  await button(page, /^(Choose a|Change) plan$/).click();
  await page.getByRole("radio", { name: plan }).check();
  await page.getByLabel("Seats").fill(String(seats));
  await button(page, "Continue").click();
}

/** The payment that the page is following. */
export async function followed(page: Page): Promise<string> {
  await expect(page).toHaveURL(/reference=/);
  return new URL(page.url()).searchParams.get("reference") ?? "";
}
