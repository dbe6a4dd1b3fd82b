import type { Settings } from "@/lib/platform/settings";
import type { Mode } from "@/lib/platform/settings/mode";
import type { Currency } from "@/lib/pricing/money";

export interface DemoAccount {
  currency: Currency;
  email: string;
  password: string;
  organizationId: string;
  token: string;
}

export interface Demo {
  accounts: DemoAccount[];
  staff: { email: string; password: string } | null;
}

const MODES: Record<Mode, string> = {
  sandbox: "Sandbox mode: the gateways are stand-ins, and no real money moves.",
  test: "Test mode: the gateways' test accounts are used, and no real money moves.",
  live: "Live mode: real money moves.",
};

const GATEWAYS: Record<Currency, string> = {
  KES: "Kenya: card and M-Pesa",
  PHP: "Philippines: Maya",
};

function describe(account: DemoAccount, appUrl: string): string {
  const { currency, email, password, organizationId, token } = account;
  const path =
    currency === "KES" ? "/v1/billing/methods" : "/api/v1/organizations/billing/subscription";
  return `
  Demo sign-in (${GATEWAYS[currency]})
    Email:    ${email}
    Password: ${password}
    curl ${appUrl}${path} -H "Authorization: Bearer ${token}" -H "X-Organization-Id: ${organizationId}"
`;
}

function describeDemo({ accounts, staff }: Demo, appUrl: string): string {
  const payers = accounts.map((account) => describe(account, appUrl)).join("");
  if (!staff) return payers;
  return `${payers}
  Demo staff sign-in (the seller's console: ${appUrl}/console)
    Email:    ${staff.email}
    Password: ${staff.password}
`;
}

/** What `start` prints once everything is up. */
export function welcome({ appUrl, sandboxUrl, mode }: Settings, demo?: Demo): string {
  return `
  Nyota Billing is ready at ${appUrl}/billing
  ${MODES[mode]}
${demo ? describeDemo(demo, appUrl) : ""}${sandboxUrl ? `\n  Test cards, phone and inbox: ${sandboxUrl}\n` : ""}
  Press Ctrl-C to stop.
`;
}
