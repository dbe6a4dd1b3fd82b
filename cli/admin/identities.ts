import type { Command } from "commander";
import { identityLink } from "@/lib/contract/identity";
import { validate } from "@/lib/contract/validate";
import { linkIdentity, unlinkIdentity } from "@/lib/identity/identities";
import { Role } from "@/lib/platform/db/generated/enums";
import type { Run } from "./run";

const SUBJECT = ["--subject <sub>", "the `sub` claim of the identity provider's tokens"] as const;

export function register(program: Command, run: Run): void {
  program
    .command("link-identity")
    .description("let a subject of the identity provider act as a user, in an organization")
    .requiredOption(...SUBJECT)
    .requiredOption("--email <email>", "the user, who is created if new")
    .requiredOption("--org <id>", "the organization")
    .requiredOption("--role <role>", Object.values(Role).join(", "))
    .action((options: unknown) =>
      run(async (ctx) => {
        const link = validate(identityLink, options);
        const userId = await linkIdentity(ctx, link);
        return { subject: link.subject, userId, organizationId: link.org, role: link.role };
      }),
    );

  program
    .command("unlink-identity")
    .description("stop accepting a subject's tokens")
    .requiredOption(...SUBJECT)
    .option("--org <id>", "keep the link, and only remove its user from this organization")
    .action(({ subject, org }: { subject: string; org?: string }) =>
      run(async (ctx) => {
        await unlinkIdentity(ctx, subject.trim(), org?.trim());
        return org ? "Removed from the organization." : "Unlinked.";
      }),
    );
}
