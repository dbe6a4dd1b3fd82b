import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { button, CORE_10, Customer, dialog, interactive, signInAs } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { payLinkOf } from "./support/paying";

async function scriptBytes(page: Page, requested: string[]): Promise<number> {
  const scripts = requested.filter((url) => new URL(url).pathname.endsWith(".js"));
  const bodies = await Promise.all(
    scripts.map(async (url) => (await page.request.get(url)).body()),
  );
  const ofConsole = scripts.filter((_, place) => bodies[place]?.includes("/v1/operator"));
  expect(ofConsole, "the console's code").toEqual([]);
  const bytes = bodies.reduce((total, body) => total + gzipSync(body).length, 0);
  return bytes;
}

test("a pay link arrives with its bill, in at most 150 KB of gzipped script", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  const url = await payLinkOf(customer);
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  const reply = await page.goto(url);
  await interactive(page);

  expect(await reply?.text()).toContain("Core with 10 seats for a month");
  const bytes = await scriptBytes(page, requested);
  expect(bytes).toBeGreaterThan(100_000);
  expect(bytes).toBeLessThanOrEqual(150_000);
});

test("/billing arrives with its data, in at most 200 KB of gzipped script", async ({
  page,
  app,
}) => {
  const customer = await Customer.create(app);
  await customer.payByCard(CORE_10);
  const requested: string[] = [];
  page.on("request", (request) => requested.push(request.url()));
  await customer.visit(page);

  const html = await (await page.request.get(page.url())).text();
  expect(html).toContain("Paid through 1 May 2027");
  expect(requested.filter((url) => !url.startsWith(app.url))).toEqual([]);

  const shift = await page.evaluate(() => {
    const observer = new PerformanceObserver(() => undefined);
    observer.observe({ type: "layout-shift", buffered: true });
    return observer.takeRecords().reduce((total, entry) => total + entry.toJSON().value, 0);
  });
  expect(shift).toBeLessThan(0.05);

  // With the dialogs, so that the budget holds for a link that opens one.
  await button(page, "Change plan").click();
  await expect(dialog(page)).toBeVisible();
  const bytes = await scriptBytes(page, requested);
  expect(bytes).toBeGreaterThan(100_000);
  expect(bytes).toBeLessThanOrEqual(200_000);
});

test("until its script has arrived, /billing says so and its buttons wait", async ({
  page,
  app,
}) => {
  const { userId } = await app.createOrg();
  let arrive = () => {};
  const arrived = new Promise<void>((resolve) => (arrive = resolve));
  await page.route("**/*.js", (route) => arrived.then(() => route.continue()));
  await signInAs(page, app, userId);
  await page.goto("/billing", { waitUntil: "commit" });
  await expect(page.getByText("Loading…")).toBeVisible();
  await expect(button(page, "Choose a plan")).toBeDisabled();
  await expect(button(page, "Go to date")).toBeDisabled();

  arrive();
  await button(page, "Choose a plan").click();
  await expect(dialog(page)).toBeVisible();
  await expect(page.getByText("Loading…")).toBeHidden();
});
