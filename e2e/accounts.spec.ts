import type { Page } from "@playwright/test";
import { addMember, mailedLink, signInOverHttp } from "@/test/support/accounts";
import { uniqueEmail } from "@/test/support/organizations";
import { button, dialog, interactive, signInAs } from "./support/billing";
import { expect, test } from "./support/fixtures";
import { checkPage } from "./support/page-checks";

const password = "correct horse";

const heading = (page: Page, name: string) => page.getByRole("heading", { name, exact: true });
const row = (page: Page, text: string) => page.getByRole("listitem").filter({ hasText: text });
const openMenu = (page: Page) => page.locator("header summary").click();

async function confirm(page: Page, name: string) {
  await button(dialog(page), name).click();
  await expect(dialog(page)).toBeHidden();
}

async function submitCredentials(page: Page, email: string, action = "Sign in") {
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await button(page, action).click();
}

test("a newcomer signs up, creates two organizations, switches and signs out", async ({ page }) => {
  const email = uniqueEmail();
  await page.goto("/sign-in");
  await page.getByRole("link", { name: "Create an account" }).click();
  await expect(button(page, "Create account")).toBeEnabled();
  await page.getByLabel("Email").fill(email.toUpperCase());
  await page.getByLabel("Password").fill("short");
  await page.keyboard.press("Enter");
  await expect(page.getByText("Use 8 to 200 characters.")).toBeVisible();
  await expect(page.getByLabel("Password")).toBeFocused();
  await checkPage(page, "sign-up");
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");

  await expect(heading(page, "New organization")).toBeVisible();
  await checkPage(page, "new-organization");
  await page.getByLabel("Name").fill("First <Shop>");
  await button(page, "Create organization").click();
  await expect(page).toHaveURL(/\/billing\?org=org_/);
  const first = new URL(page.url()).search;

  await page.goto("/organizations/new");
  await page.getByLabel("Name").fill("Second Shop");
  await page.getByLabel("Pays in").selectOption("PHP");
  await button(page, "Create organization").click();
  await expect(page).toHaveURL(/\/billing\?org=org_/);
  await page.goto(`/team${new URL(page.url()).search}`);
  await expect(page.locator("header summary")).toContainText("Second Shop");
  await openMenu(page);
  await page.getByRole("link", { name: "First <Shop>" }).click();
  await expect(page).toHaveURL(`/team${first}`);
  await expect(row(page, email)).toContainText("make someone else an owner");

  await openMenu(page);
  await button(page, "Sign out").click();
  await expect(page).toHaveURL("/sign-in");
  await page.goto("/team");
  await expect(heading(page, "Sign in")).toBeVisible();
});

test("signing in keeps what was typed, and returns only to our own pages", async ({
  page,
  app,
}) => {
  const { email, organizationId } = await app.createOrg({ password });
  await page.goto(`/tokens?org=${organizationId}`);
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill("wrong password");
  await button(page, "Sign in").click();
  await expect(page.getByText("That email and password do not match.")).toBeVisible();
  await expect(page.getByLabel("Email")).toHaveValue(email);
  await checkPage(page, "sign-in");
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
  await expect(page).toHaveURL(`/tokens?org=${organizationId}`);

  // The sandbox is another origin.
  const callbackUrl = app.env.TEST_SANDBOX_URL!;
  await page.goto(`/sign-in?${new URLSearchParams({ callbackUrl })}`);
  await submitCredentials(page, email);
  await expect(page).toHaveURL(`/billing?org=${organizationId}`);
});

test("a password reset signs this browser in and the others out", async ({ page, app }) => {
  const { email } = await app.createOrg({ password });
  const { cookie } = await signInOverHttp(app, email, password);
  await page.goto("/sign-in");
  await page.getByRole("link", { name: "Forgot your password?" }).click();
  await expect(heading(page, "Reset your password")).toBeVisible();
  await page.getByLabel("Email").fill(email);
  await button(page, "Send the link").click();
  await expect(page.getByText("Check your mail")).toBeVisible();
  await checkPage(page, "forgot-password");

  const link = (await mailedLink(app, email)).href;
  await page.goto(link);
  await page.getByLabel("New password").fill("a new password");
  await button(page, "Show password").click();
  await expect(page.getByLabel("New password")).toHaveAttribute("type", "text");
  await checkPage(page, "reset-password");
  await button(page, "Set password and sign in").click();
  await expect(page).toHaveURL(/\/billing/);
  expect((await page.request.get("/v1/organizations")).status()).toBe(200);
  const otherBrowser = await app.client().get("/team", { cookie });
  expect(otherBrowser.headers.get("location")).toContain("/sign-in");

  await page.goto(link);
  await expect(heading(page, "This link no longer works")).toBeVisible();
  await checkPage(page, "reset-password-used");
});

test("an organization that is given to an address opens once its link is confirmed", async ({
  page,
  app,
}) => {
  const email = uniqueEmail();
  await app.client().post("/v1/users", { email, password });
  const link = (await mailedLink(app, email)).href;
  const { organizationId } = await app.createOrg({ name: "Demo Shop", ownerEmail: email });
  await page.goto(`/team?org=${organizationId}`);
  await submitCredentials(page, email);
  await expect(page.getByText("You are not a member of that organization")).toBeVisible();
  await checkPage(page, "unconfirmed");
  await page.getByRole("link", { name: "Get a link" }).click();
  await expect(row(page, "This browser")).toBeVisible();
  await checkPage(page, "account-unconfirmed");
  await button(page, "Confirm").click();
  await confirm(page, "Send the link");

  await page.context().clearCookies();
  await page.goto(link);
  await checkPage(page, "confirm-email-signed-out");
  await page.getByRole("link", { name: "Sign in" }).click();
  await submitCredentials(page, email);
  await button(page, "Confirm").click();
  await page.getByRole("link", { name: "Go to billing" }).click();
  await expect(page).toHaveURL(`/billing?org=${organizationId}`);
});

test("a user changes their name, password and address, and signs out a browser", async ({
  page,
  app,
}) => {
  const { email, userId } = await app.createOrg({ password });
  const { cookie } = await signInOverHttp(app, email, password);
  await signInAs(page, app, userId);
  await page.goto("/team");
  await openMenu(page);
  await page.getByRole("link", { name: "Your account" }).click();
  await button(page, "Change: name").click();
  await page.getByLabel("Your name", { exact: true }).fill("Demo Person");
  await confirm(page, "Save");
  await expect(row(page, "Demo Person")).toBeVisible();
  await checkPage(page, "account");
  await button(page, "Sign out: Unknown browser").click();
  await confirm(page, "Sign out");
  expect((await app.client().get("/v1/account", { cookie })).status).toBe(401);

  await button(page, "Change: password").click();
  await page.getByLabel("Current password").fill(password);
  await page.getByLabel("New password").fill("12345678");
  await button(dialog(page), "Save").click();
  await expect(page.getByText("This password is too common")).toBeVisible();
  await checkPage(page, "account-password");
  await page.getByLabel("New password").fill("a new password");
  await confirm(page, "Save");

  const next = uniqueEmail();
  await button(page, "Change: email").click();
  await page.getByLabel("New email").fill(next);
  await dialog(page).getByLabel("Password", { exact: true }).fill("a new password");
  await confirm(page, "Send the link");
  await expect(row(page, email)).toContainText(`Changes to ${next}`);
  await page.goto((await mailedLink(app, next)).href);
  await button(page, "Confirm").click();
  await expect(page.getByText("Your address is confirmed.")).toBeVisible();
  expect((await signInOverHttp(app, next, "a new password")).error).toBeNull();
});

test("an owner invites a newcomer, who joins and later leaves", async ({ page, app }) => {
  const owner = await app.createOrg({ name: "Demo Shop" });
  const guest = `a.rather.long.address.for.a.phone.${uniqueEmail()}`;
  await signInAs(page, app, owner.userId);
  await page.goto("/team");
  await expect(page.getByText("No open invitations")).toBeVisible();
  await button(page, "Invite").click();
  await page.getByLabel("Email").fill(owner.email);
  await page.getByRole("radio", { name: /^Member/ }).check();
  await button(page, "Send").click();
  await expect(page.getByText("This person is already a member.")).toBeVisible();
  await checkPage(page, "team-invite");
  await page.getByLabel("Email").fill(guest);
  await confirm(page, "Send");
  await expect(row(page, guest)).toContainText("Member");
  await checkPage(page, "team-invited");

  const link = (await mailedLink(app, guest)).href;
  await page.goto(link);
  await expect(page.getByText("Only the invited address can accept")).toBeVisible();
  await interactive(page);
  await checkPage(page, "invitation-wrong-user");
  await button(page, "Sign out").click();
  await expect(page.getByRole("link", { name: "Create an account" })).toBeVisible();
  await checkPage(page, "invitation");
  await page.getByRole("link", { name: "Create an account" }).click();
  await expect(page.getByLabel("Email")).toHaveValue(guest);
  await submitCredentials(page, guest, "Create account");
  await button(page, "Accept invitation").click();

  await expect(page.getByText("That role does not show the team or billing.")).toBeVisible();
  await interactive(page);
  await checkPage(page, "team-member");
  await button(page, "Leave: Demo Shop").click();
  await button(page, "Leave").click();
  await expect(page).toHaveURL(/\/billing/);
  await page.goto(`/team?org=${owner.organizationId}`);
  await expect(page.getByText("You are not a member of that organization")).toBeVisible();
  await page.goto(link);
  await expect(heading(page, "This invitation no longer works")).toBeVisible();
  await checkPage(page, "invitation-used");
});

test("an admin manages the team, and is told what needs an owner", async ({ page, app }) => {
  const owner = await app.createOrg();
  const admin = await addMember(app, owner, "admin");
  const clerk = await addMember(app, owner, "billing");
  const guest = uniqueEmail();
  await owner.api.post("/v1/invitations", { email: guest, role: "billing" });
  await signInAs(page, app, admin.userId);
  await page.goto(`/team?org=${owner.organizationId}`);
  await expect(row(page, owner.email)).toContainText("Only an owner can change an owner.");
  await expect(row(page, guest)).toBeVisible();
  await checkPage(page, "team");

  await button(page, `Change role: ${clerk.email}`).press("Enter");
  await expect(page.getByRole("radio", { name: /Only an owner can give/ })).toBeDisabled();
  await page.getByRole("radio", { name: /^Member/ }).check();
  await checkPage(page, "team-role");
  await confirm(page, "Save");
  await expect(row(page, clerk.email)).toContainText("Member");
  await expect(button(page, `Change role: ${clerk.email}`)).toBeFocused();

  await button(page, `Remove: ${clerk.email}`).click();
  await checkPage(page, "team-remove");
  await confirm(page, "Remove");
  await expect(row(page, clerk.email)).toBeHidden();
  await expect(page.getByRole("status").filter({ hasText: "is removed" })).toBeVisible();
  await button(page, `Revoke: ${guest}`).click();
  await confirm(page, "Revoke");
  await expect(page.getByText("No open invitations")).toBeVisible();
});

test("a token is shown once and revoked, on a network that fails", async ({ page, app }) => {
  const { userId } = await app.createOrg();
  await app.ctx.db.apiToken.deleteMany({ where: { userId } });
  const failOnce = () => page.route("**/v1/tokens", (route) => route.abort(), { times: 1 });
  await failOnce();
  await signInAs(page, app, userId);
  await page.goto("/tokens");
  await expect(page.getByText("The tokens could not be loaded")).toBeVisible();
  await checkPage(page, "tokens-error");
  await button(page, "Try again").click();
  await expect(page.getByText("No tokens yet")).toBeVisible();

  await button(page, "New token").click();
  await page.getByLabel("Name").fill("Monthly report");
  await failOnce();
  await button(page, "Create").click();
  await expect(page.getByText("No answer came back.")).toBeVisible();
  await checkPage(page, "tokens-new");
  await confirm(page, "Create");
  await expect(row(page, "Monthly report")).toContainText("Expires");
  await expect(row(page, "Monthly report")).toContainText(
    "Test Organization · Read billing and pay",
  );
  const token = await page.getByText(/^nyota_/).innerText();
  const status = async () => (await app.client({ token }).get("/v1/organizations")).status;
  expect(await status()).toBe(200);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(page, "Copy token").click();
  await expect(button(page, "Copied")).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(token);
  await checkPage(page, "tokens");

  await page.reload();
  await button(page, "Revoke: Monthly report").click();
  expect(await page.content()).not.toContain(token);
  await confirm(page, "Revoke");
  await expect(page.getByText("No tokens yet")).toBeVisible();
  expect(await status()).toBe(401);
});
