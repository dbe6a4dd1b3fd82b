import { execFile } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import type { Argument, Command, Option } from "commander";
import { startSandbox } from "@/sandbox/server";
import * as product from "./product";

/** Each flag and setting is offered all of these. Those that a release took must still be taken. */
const SAMPLES = [
  ..."0 1 2 365 1000 1,500 9.99 3650 65535 100000 120000 1000000 1000000000".split(" "),
  ..."core growth scale pro monthly YEARLY KES php trace debug info WARN error fatal silent".split(
    " ",
  ),
  ..."2027-04-01 2027-04-01T09:00+03:00 localhost 0.0.0.0 [::1] p000000000a".split(" "),
  ..."http://localhost:3000 https://example.com/ https://example.com/path".split(" "),
  ..."postgres://demo@localhost/db postgresql://demo@/db smtp://localhost:25 smtps://example.com".split(
    " ",
  ),
  ..."sk_test_demo sk_live_demo pk-demo sk-demo demo@example.com".split(" "),
  "Demo <demo@example.com>",
];

const REQUIRED = {
  DATABASE_URL: "postgres://localhost/demo",
  NEXTAUTH_SECRET: "demo".repeat(8),
  ENCRYPTION_KEY: "omed".repeat(8),
};

/** The least that starts the product in each mode. */
const SMALLEST_SETTINGS = {
  sandbox: REQUIRED,
  test: { ...REQUIRED, PAYSTACK_SECRET_KEY: "sk_test_demo" },
  live: { ...REQUIRED, PAYSTACK_SECRET_KEY: "sk_live_demo", APP_URL: "https://example.com" },
};

const mapOf = <T>(items: readonly T[], entry: (item: T) => [string, unknown]) =>
  Object.fromEntries(items.map(entry));
const setOf = (names: readonly string[]) => mapOf(names, (name) => [name, true]);

function attempt(action: () => unknown): true | string {
  try {
    action();
    return true;
  } catch (error) {
    return (error as Error).message;
  }
}

const takenBy = ({ parseArg }: Argument | Option) =>
  setOf(SAMPLES.filter((sample) => attempt(() => parseArg?.(sample, undefined)) === true));

export function describeCommand(command: Command, parent = ""): Record<string, unknown> {
  const name = `${parent} ${command.name()}`.trim();
  const { options, registeredArguments: positional } = command;
  const own = {
    // As one string, so that a new demand is a change and not an addition.
    demands: [
      `${positional.filter(({ required }) => required).length} arguments`,
      ...options.flatMap(({ mandatory, long }) => (mandatory ? [long] : [])).sort(),
    ].join(" "),
    arguments: { ...positional.map(takenBy) },
    flags: mapOf(options, (option) => [
      option.long ?? option.flags,
      {
        short: option.short,
        default: option.defaultValue,
        takes: option.required || option.optional ? takenBy(option) : "no value",
      },
    ]),
  };
  return Object.assign(
    { [name]: own },
    ...command.commands.map((each) => describeCommand(each, name)),
  );
}

/** For programs that run as soon as they are loaded. */
async function readHelp(...args: string[]) {
  const { stdout } = await promisify(execFile)(process.execPath, [...args, "--help"]);
  const names = (pattern: RegExp) => setOf([...stdout.matchAll(pattern)].map(([, name]) => name));
  return {
    usage: /^Usage: ([^[<\n]+)/.exec(stdout)?.[1].trim(),
    commands: names(/^ {2}([a-z][\w-]*)/gm),
    flags: names(/^ {2}(?:-\w, )?(--[\w-]+)/gm),
  };
}

async function describePrograms() {
  const main = (...args: string[]) => readHelp("bin/nyota-billing.mjs", ...args);
  const programs = { "nyota-billing": await main() };
  for (const name of ["start", "dev", "web", "worker"]) programs[name] = await main(name);
  return { ...programs, sandbox: await readHelp("--import", "tsx", "sandbox/main.ts") };
}

function describeSettings() {
  const defaults = product.parseVariables({}).data;
  return mapOf(product.VARIABLE_NAMES, (name) => [
    name,
    {
      default: defaults?.[name],
      takes: setOf(SAMPLES.filter((sample) => product.parseVariables({ [name]: sample }).success)),
    },
  ]);
}

async function describeSandbox() {
  const sandbox = await startSandbox();
  const commands = await (await fetch(`${sandbox.url}/control`)).json();
  await sandbox.close();
  return { sandboxCommands: commands, sandboxSettings: setOf(Object.keys(sandbox.env)) };
}

/** Mail that is already sent, and bookmarks, lead to these. */
const pagePaths = (): string[] =>
  readdirSync("app", { recursive: true, encoding: "utf8" })
    .flatMap((file) => /^(.*)\/(page|route)\.tsx?$/.exec(`/${file}`)?.[1] ?? [])
    .map((folder) => folder.replace(/\/\(.*?\)/g, "").replace(/\[(\.*)\w+\]/g, "[$1]") || "/");

/** All that a program or an operator can name, as plain data. */
export async function describeSurface(): Promise<Record<string, any>> {
  const { bin, scripts, engines } = JSON.parse(readFileSync("package.json", "utf8"));
  const surface = {
    openapi: product.openApiDocument(product.readSettings(REQUIRED)),
    errorCodes: product.ERROR_STATUS,
    pages: setOf(pagePaths()),
    package: { bin, engines, scripts: setOf(Object.keys(scripts)) },
    programs: await describePrograms(),
    commands: describeCommand(product.adminProgram()),
    settings: describeSettings(),
    starts: mapOf(Object.entries(SMALLEST_SETTINGS), ([mode, env]) => [
      mode,
      attempt(() => product.readSettings(env)),
    ]),
    ...(await describeSandbox()),
  };
  return JSON.parse(JSON.stringify(surface));
}
