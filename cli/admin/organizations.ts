import { type Command, InvalidArgumentError } from "commander";
import { createOrganizationWithOwner } from "@/lib/identity/bootstrap";
import { CURRENCIES, type Currency } from "@/lib/pricing/money";
import type { Run } from "./run";

function parseCurrency(typed: string): Currency {
  const currency = CURRENCIES.find((code) => code === typed.trim().toUpperCase());
  if (!currency) throw new InvalidArgumentError(`Choose ${CURRENCIES.join(" or ")}.`);
  return currency;
}

export function register(program: Command, run: Run): void {
  program
    .command("create-org")
    .description("create an organization, and print its id and an API token of its owner")
    .requiredOption("--name <name>", "the organization's name")
    .requiredOption("--owner <email>", "its owner; a new one sets a password by resetting it")
    .option("--currency <code>", CURRENCIES.join(" or "), parseCurrency, "KES")
    .action(({ name, owner, currency }: { name: string; owner: string; currency: Currency }) =>
      run(async (ctx) => {
        const created = await createOrganizationWithOwner(ctx, {
          name,
          ownerEmail: owner,
          currency,
        });
        return { organizationId: created.organizationId, token: created.token };
      }),
    );
}
