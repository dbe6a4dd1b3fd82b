import type { Command } from "commander";
import type { Context } from "@/lib/context";
import { emailField } from "@/lib/contract/identity";
import { disableUser, enableUser } from "@/lib/identity/account/disable";
import { requireUser } from "@/lib/identity/users";
import type { User } from "@/lib/platform/db/generated/client";
import { eraseUser, planErasure } from "@/lib/privacy/erase";
import { exportUser } from "@/lib/privacy/export";
import { parsedBy } from "./arguments";
import type { Run } from "./run";

type Action = (ctx: Context, user: User, options: { yes?: boolean }) => Promise<unknown>;

export function register(program: Command, run: Run): void {
  const onUser = (name: string, description: string, action: Action): Command =>
    program
      .command(name)
      .description(description)
      .argument("<email>", "the user's address", parsedBy(emailField))
      .action((email: string, options: { yes?: boolean }) =>
        run(async (ctx) => action(ctx, await requireUser(ctx, email), options)),
      );

  onUser(
    "disable-user",
    "sign a user out, and refuse their password and tokens",
    async (ctx, user) => {
      await disableUser(ctx, user.id);
      return `${user.email} is disabled. Their organizations still renew.`;
    },
  );
  onUser("enable-user", "let a disabled user back in", async (ctx, user) => {
    await enableUser(ctx, user.id);
    return `${user.email} can sign in, and their tokens work.`;
  });
  onUser("export-user", "print all that is held about a user, as JSON", exportUser);
  onUser(
    "erase-user",
    "erase a user for good; invoices and the ledger stay",
    async (ctx, user, { yes }) => {
      const { leaves, closes } = await (yes ? eraseUser : planErasure)(ctx, user);
      return [
        yes
          ? `${user.email} is erased.`
          : `Nothing is changed yet. Add --yes to erase ${user.email}.`,
        ...leaves.map((id) => `${id} goes on without them.`),
        ...closes.map((id) => `${id} is left with no member, saved method or billing details.`),
      ].join("\n");
    },
  ).option("--yes", "do it; without this, only say what would happen");
}
