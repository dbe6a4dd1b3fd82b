import type { Command } from "commander";
import { reasonField } from "@/lib/contract/operator/log";
import { logAction } from "@/lib/events/actions/record";
import { parsedBy } from "./arguments";
import type { Run } from "./run";

const reading = new WeakSet<Command>();

/** Marks a command that changes nothing. Every other is logged, so that none can be forgotten. */
export function readOnly(command: Command): Command {
  reading.add(command);
  return command;
}

const nameOf = (command: Command): string =>
  command.parent && command.name() !== "admin"
    ? `${nameOf(command.parent)} ${command.name()}`
    : command.name();

const outcomeByExitCode = (): "done" | "failed" | "unknown" =>
  !process.exitCode ? "done" : process.exitCode === 2 ? "unknown" : "failed";

/** Gives every command that is logged a --reason. */
export function offerReason(command: Command): void {
  command.commands.forEach(offerReason);
  if (command.commands.length > 0 || reading.has(command)) return;
  if (command.options.some(({ long }) => long === "--reason")) return;
  command.option("--reason <text>", "why; kept in the action log", parsedBy(reasonField));
}

/** A `run` that first writes the program's current command to the action log. */
export function logging(program: Command, run: Run): Run {
  let command = program;
  program.hook("preAction", (_program, current) => void (command = current));
  return (action, runOptions) => {
    const { reason, ...options } = command.opts<{ reason?: string; dryRun?: true; yes?: true }>();
    const awaitsYes = !options.yes && command.options.some(({ long }) => long === "--yes");
    if (reading.has(command) || options.dryRun || awaitsYes) return run(action, runOptions);
    const given = command.registeredArguments.map((argument, place): [string, unknown] => [
      argument.name(),
      command.processedArgs[place],
    ]);
    const { SUDO_USER, USER, USERNAME } = process.env;
    const entry = {
      by: { type: "command", id: null, name: SUDO_USER || USER || USERNAME || "unknown" } as const,
      action: nameOf(command),
      summary: command
        .description()
        .replace(/;.*/, "")
        .replace(/^./, (first) => first.toUpperCase()),
      input: { ...Object.fromEntries(given), ...options },
      reason,
    };
    return run((ctx) => logAction(ctx, entry, () => action(ctx), outcomeByExitCode), runOptions);
  };
}
