import type { Command } from "commander";
import { KEY_SCOPES, type KeyRequest, keyRequest } from "@/lib/contract/operator/staff";
import { createKey, listKeys, revokeKey } from "@/lib/identity/staff/keys";
import { parsedBy, pastedId } from "./arguments";
import { readOnly } from "./log";
import type { Run } from "./run";

const { name, scope } = keyRequest.shape;

export function register(program: Command, run: Run): void {
  program
    .command("create-key")
    .description("create a service key for /v1/operator, and print it this once")
    .requiredOption("--name <name>", "what will use it", parsedBy(name))
    .requiredOption("--scope <scope>", KEY_SCOPES.join(", "), parsedBy(scope))
    .action((request: KeyRequest) =>
      run((ctx) => createKey(ctx, request).then(({ id, key }) => ({ id, key }))),
    );
  readOnly(program.command("list-keys"))
    .description("list the service keys, and when each was last used")
    .action(() => run(listKeys));
  program
    .command("revoke-key")
    .description("revoke a service key")
    .argument("<id>", "as list-keys prints it", pastedId)
    .action((id: string) => run((ctx) => revokeKey(ctx, id).then(() => ({ revoked: id }))));
}
