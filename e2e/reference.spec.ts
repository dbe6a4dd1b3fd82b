import type { Page } from "@playwright/test";
import { signInAs } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

/** Its text fields lack `aria-expanded`, and its cards of example replies share a name. */
const SCALARS_FAULTS = ["aria-required-attr", "landmark-unique"];

/** What the page asks of other origins, and what its Content-Security-Policy refuses. */
async function watchTrespasses(page: Page, origin: string): Promise<string[]> {
  const found: string[] = [];
  page.on("request", (request) => {
    if (new URL(request.url()).origin !== origin) found.push(request.url());
  });
  await page.exposeFunction("refused", (what: string) => found.push(what));
  await page.addInitScript(() =>
    addEventListener("securitypolicyviolation", ({ violatedDirective, blockedURI }) =>
      (window as any).refused(`${violatedDirective} ${blockedURI}`),
    ),
  );
  return found;
}

async function send(page: Page) {
  const replied = page.waitForResponse(/\/v1\//);
  await page
    .getByRole("button", { name: /^Send \w+ request/ })
    .filter({ visible: true })
    .click();
  return replied;
}

test("a developer searches the API reference, reads a sample and sends it with a token alone", async ({
  page,
  app,
  isMobile,
}) => {
  const { token, organizationId, userId } = await app.createOrg();
  const trespasses = await watchTrespasses(page, app.url);
  await signInAs(page, app, userId);
  const loaded = page.waitForResponse(/\/scalar\.[^/]+\.js/);
  await page.goto("/docs");
  expect((await loaded).headers()).toMatchObject({
    "content-encoding": "gzip",
    "cache-control": expect.stringContaining("immutable"),
  });
  await expect(page.getByRole("heading", { name: "Nyota Billing API" })).toBeVisible();

  if (isMobile) await page.getByRole("button", { name: "Open Menu" }).click();
  await expect(page.getByRole("link", { name: /HTTP Method/ })).toHaveCount(5);
  await expect(page.getByText(/Ask AI|MCP|Open API Client|Developer Tools/)).toHaveCount(0);
  await page.getByRole("button", { name: /Open Search/ }).click();
  await page.getByRole("combobox", { name: /search/i }).fill("pay by card");
  await page.getByRole("option", { name: /Pay by card, M-Pesa/ }).click();
  const sample = page
    .getByRole("group", { name: "Request Example for post/v1/billing/pay" })
    .first();
  await expect(sample).toContainText(`curl ${app.url}/v1/billing/pay`);
  await expect(sample).toContainText('"type": "mail_subscription"');
  await checkPage(page, "reference", SCALARS_FAULTS);

  await sample.getByRole("button", { name: /Test Request/ }).click();
  const client = page.getByRole("dialog", { name: "API Client" });
  await client.getByRole("textbox", { name: "Value", exact: true }).fill(organizationId);
  const refused = await send(page);
  expect(refused.status()).toBe(401);
  expect(await refused.request().allHeaders()).not.toHaveProperty("cookie");

  await client.getByRole("textbox", { name: "Bearer Token" }).fill(token);
  expect((await send(page)).status()).toBe(200);
  await expect(client).toContainText("checkoutUrl");
  // Core costs KES 100 a seat at this size.
  expect(await app.ctx.db.payment.findMany({ where: { organizationId } })).toMatchObject([
    { status: "pending", amount: 100_000n },
  ]);

  const stored = await page.context().storageState({ indexedDB: true });
  const session = await page.evaluate(() => JSON.stringify(sessionStorage));
  expect(JSON.stringify(stored) + session + page.url()).not.toContain(token);
  expect([...trespasses, ...(await page.pageErrors())]).toEqual([]);
});

test("a link opens the route that it names, and can neither load a document nor send a request", async ({
  page,
  app,
}) => {
  const trespasses = await watchTrespasses(page, app.url);
  const fetched: string[] = [];
  page.on(
    "request",
    (request) => request.resourceType() === "fetch" && fetched.push(request.url()),
  );
  await page.goto("/docs?url=/other.json&api=other&proxyUrl=/other#postBillingResume");
  await expect(page.getByRole("heading", { name: /^Undo a cancellation/ })).toBeInViewport();
  expect([...fetched, ...trespasses]).toEqual([]);
});
