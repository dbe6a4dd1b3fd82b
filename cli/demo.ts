import type { Context } from "@/lib/context";
import { createOrganizationWithOwner } from "@/lib/identity/bootstrap";
import { issueToken } from "@/lib/identity/tokens";
import { sha256 } from "@/lib/platform/secrets";
import type { Settings } from "@/lib/platform/settings";
import { createContext } from "@/lib/runtime";
import { dataFile, readJson, writeJson } from "./data-dir";
import { withFileLock } from "./file-lock";
import type { DemoAccount } from "./welcome";

const PASSWORD = "demo-password";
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

/** Creates the demo owners and their organizations, where they are missing. */
export function ensureDemoAccounts(settings: Settings, dataDir: string): Promise<DemoAccount[]> {
  // The database keeps only a token's hash, so the token itself is remembered here.
  const file = dataFile(dataDir, "demo.json");
  return withFileLock(file, async () => {
    const last = readJson<DemoAccount[]>(file) ?? [];
    const ctx = createContext(settings);
    const accounts = await Promise.all(
      DEMOS.map((demo, index) => ensureDemo(ctx, demo, last[index]?.token)),
    ).finally(() => ctx.close());
    writeJson(file, accounts);
    return accounts;
  });
}
