import { Command, InvalidArgumentError } from "commander";
import { type SandboxOptions, startSandbox } from "./server";

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}

const options = new Command("sandbox")
  .description("Runs the stand-ins, and prints the app's settings as one line of JSON.")
  .option("--host <host>", "address to listen on (default: 127.0.0.1)")
  .option("--port <port>", "port to listen on (default: a free one)", parsePort)
  .option("--app-url <url>", "where webhooks go")
  .option("--state-file <path>", "keeps keys, cards and payments across restarts")
  .option("--signing", "also print the settings that have tax invoices signed")
  .parse()
  .opts<SandboxOptions>();

const sandbox = await startSandbox(options);
process.stdout.write(`${JSON.stringify(sandbox.env)}\n`);
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void sandbox.close());
