import { TOTP } from "otpauth";
import { mailedLink } from "@/test/support/accounts";
import { bearer } from "@/test/support/call-api";
import { addStaff, callOperator, staffCookie } from "@/test/support/operator";
import { uniqueEmail } from "@/test/support/organizations";
import { button, dialog, interactive } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

const PASSWORD = "lantern gravel orbit";

test("an invited admin sets up an authenticator, signs in with it, and makes a key that is logged", async ({
  page,
  app,
}, { project }) => {
  test.skip(project.name !== "phone" && !process.env.SCREENSHOT_DIR);
  const email = uniqueEmail();
  await callOperator(
    app,
    "POST /staff-invitations",
    { email, role: "admin" },
    await staffCookie(app.ctx),
  );
  const viewer = await addStaff(app.ctx, "viewer");
  async function open(section: string): Promise<void> {
    if (project.name === "phone") await button(page, "Menu").click();
    await page.getByRole("link", { name: section, exact: true }).click();
  }

  await page.goto((await mailedLink(app, email)).href);
  await page.getByRole("link", { name: "Create an account" }).click();
  await page.getByLabel("Password", { exact: true }).fill(PASSWORD);
  await button(page, "Create account").click();
  await button(page, "Accept invitation").click();
  await page.waitForURL("/console");
  // They are in no organization, so the billing page has nothing for them.
  await page.goto("/billing");
  await expect(page).toHaveURL("/console");

  await page.goto("/console/security");
  await button(page, "Set up").click();
  await page.getByLabel("Your password").fill(PASSWORD);
  await button(page, "Continue").click();
  const totp = new TOTP({
    secret: (await dialog(page).locator("code").innerText()).replaceAll(" ", ""),
  });
  await checkPage(page, "console-enrolment");
  await page.getByLabel("Code from the app").fill(totp.generate());
  await button(page, "Turn on").click();
  await button(page, "I have saved them").click();
  await expect(page.getByText("10 recovery codes left")).toBeVisible();

  await page.context().clearCookies();
  await page.goto("/console/keys");
  await interactive(page);
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Sign in").click();
  // The code that set it up is spent.
  await page
    .getByLabel("Code from the app")
    .fill(totp.generate({ timestamp: Date.now() + 30_000 }));
  await checkPage(page, "console-code");
  await button(page, "Open the console").click();

  const name = `Mail service ${email.slice(0, 12)}`;
  await button(page, "New key").click();
  await dialog(page).getByLabel("Name", { exact: true }).fill(name);
  await page.getByRole("radio", { name: /^Read/ }).check();
  await page.getByLabel("Why").fill("It checks access");
  await button(page, "Create key").click();
  const key = await dialog(page).locator("code").innerText();
  expect((await callOperator(app, "GET /log", undefined, bearer(key))).status).toBe(200);
  await button(page, "Done").click();
  await expect(button(page, `Revoke: ${name}`)).toBeVisible();
  await checkPage(page, "console-keys");

  await open("Staff");
  await button(page, `Change role: ${viewer.email}`).click();
  await page.getByRole("radio", { name: /^Support/ }).check();
  await button(page, "Save role").click();
  await expect(page.getByText("The role is changed.")).toBeVisible();
  expect((await callOperator(app, "GET /me", undefined, viewer.browser)).data.role).toBe("support");
  await checkPage(page, "console-staff");

  await open("Log");
  await page.getByLabel("Search the log").fill(email);
  await page.waitForURL(/search=/);
  await expect(page.locator("[aria-busy=true]")).toHaveCount(0);
  const entry = page.getByRole("row").filter({ hasText: name });
  for (const text of ["Create a service key", email, "It checks access"])
    await expect(entry).toContainText(text);
  await checkPage(page, "console-log");
});
