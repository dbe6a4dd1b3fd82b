import { Command } from "commander";
import { Refusal } from "@/lib/platform/errors";
import { SettingsError } from "@/lib/platform/settings/check";
import { Failure } from "./failure";

function createProgram(buildWeb: () => Promise<void>): Command {
  const program = new Command("nyota-billing")
    .description("Subscription billing. Settings come from the environment or a .env file.")
    .showHelpAfterError("Add --help for usage.");
  program
    .command("start")
    .description("run everything: database, web app, worker and, without keys, the sandbox")
    .action(async () => (await import("./start")).start({ dev: false, buildWeb }));
  program
    .command("dev", { hidden: true })
    .action(async () => (await import("./start")).start({ dev: true, buildWeb }));
  program
    .command("web")
    .description("serve the pages and the API")
    .action(async () => (await import("./web")).web(buildWeb));
  program
    .command("worker")
    .description("run renewals, payment checks, mail and webhooks")
    .action(async () => (await import("./worker")).worker());
  program.command("admin").description("the operator's commands");
  return program;
}

/** `buildWeb` brings the web app's build up to date. */
export async function main(buildWeb: () => Promise<void>): Promise<never> {
  try {
    // The admin commands reach most of the code, which a server has no need to load.
    if (process.argv.slice(2, 4).includes("admin")) {
      const { adminProgram } = await import("./admin");
      await new Command("nyota-billing").addCommand(adminProgram()).parseAsync();
    } else {
      await createProgram(buildWeb).parseAsync();
    }
  } catch (error) {
    const isExplained = [Failure, Refusal, SettingsError].some((kind) => error instanceof kind);
    const { message, stack } = error instanceof Error ? error : new Error(String(error));
    console.error(isExplained ? message : stack);
    process.exitCode = 1;
  }
  // Output to a pipe is written later, and exiting would cut it short.
  await new Promise((resolve) => process.stdout.write("", resolve));
  process.exit();
}
