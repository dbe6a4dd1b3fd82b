import type { Context } from "@/lib/context";
import { createOrganizationWithOwner } from "@/lib/identity/bootstrap";
import { hashPassword } from "@/lib/identity/passwords";
import { issueToken } from "@/lib/identity/tokens";
import { findOrCreateUser } from "@/lib/identity/users";
import { sha256 } from "@/lib/platform/secrets";
import type { Settings } from "@/lib/platform/settings";
import { createContext } from "@/lib/runtime";
import { dataFile, readJson, writeJson } from "../data-dir";
import { withFileLock } from "../file-lock";
import type { Demo, DemoAccount } from "../welcome";

const PASSWORD = "demo-password";
const STAFF_EMAIL = "demo-staff@example.com";
const TOKEN_NAME = "Demo";

const DEMOS = [
  { currency: "KES", name: "Demo Kenya", email: "demo@example.com" },
  { currency: "PHP", name: "Demo Philippines", email: "demo-ph@example.com" },
] as const;

/** The token printed last time, for as long as it works. */
async function workingToken(ctx: Context, userId: string, last = ""): Promise<string> {
  const where = { userId, hash: sha256(last), revokedAt: null };
  if (await ctx.db.apiToken.count({ where })) return last;
  await ctx.db.apiToken.deleteMany({ where: { userId, name: TOKEN_NAME } });
  return (await issueToken(ctx, { id: userId, proved: true }, { name: TOKEN_NAME })).token;
}

async function ensureDemo(
  ctx: Context,
  { currency, name, email }: (typeof DEMOS)[number],
  lastToken: string | undefined,
): Promise<DemoAccount> {
  const found = await ctx.db.membership.findFirst({
    where: { role: "owner", user: { email }, organization: { currency } },
    orderBy: { organizationId: "asc" },
  });
  const { organizationId, token } = found
    ? { ...found, token: await workingToken(ctx, found.userId, lastToken) }
    : await createOrganizationWithOwner(ctx, {
        name,
        currency,
        ownerEmail: email,
        password: PASSWORD,
      });
  return { currency, email, password: PASSWORD, organizationId, token };
}

/** Made once, so that an admin can remove it for good. Null after that. */
async function ensureStaff(ctx: Context): Promise<Demo["staff"]> {
  const email = STAFF_EMAIL;
  if (!(await ctx.db.user.count({ where: { email } }))) {
    const passwordHash = await hashPassword(PASSWORD);
    await ctx.db.$transaction(async (tx) => {
      const userId = await findOrCreateUser(ctx, tx, email, passwordHash);
      await tx.staff.create({ data: { userId, role: "admin", createdAt: ctx.now() } });
    });
  }
  const onStaff = await ctx.db.staff.count({ where: { user: { email } } });
  return onStaff ? { email, password: PASSWORD } : null;
}

/** Creates the demo's admin, and its owners with their organizations, where they are missing. */
export function ensureDemoAccounts(settings: Settings, dataDir: string): Promise<Demo> {
  // The database keeps only a token's hash, so the token itself is remembered here.
  const file = dataFile(dataDir, "demo.json");
  return withFileLock(file, async () => {
    const last = readJson<DemoAccount[]>(file) ?? [];
    const ctx = createContext(settings);
    const [staff, ...accounts] = await Promise.all([
      ensureStaff(ctx),
      ...DEMOS.map((demo, index) => ensureDemo(ctx, demo, last[index]?.token)),
    ]).finally(() => ctx.close());
    writeJson(file, accounts);
    return { accounts, staff };
  });
}
