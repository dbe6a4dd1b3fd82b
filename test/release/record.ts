// Records this checkout as a release: see docs/contributing/releases.md.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { mock } from "node:test";
import { startPostgres } from "@/test/support/postgres";
import { dump } from "./dump";
import { fileOf, writeEntries } from "./files";
import { install } from "./installation";
import { ask, listQuestions } from "./replies";
import { playScenario } from "./scenario";
import { START } from "./story";
import { describeSurface } from "./surface";

/** The latest state of each row, without the keys, which a sandbox makes afresh. */
function sandboxRows(stateFile: string): string {
  const latest = new Map<string, string>();
  for (const line of readFileSync(stateFile, "utf8").trimEnd().split("\n")) {
    const [table, key] = JSON.parse(line);
    if (table !== "accounts") latest.set(`${table} ${key}`, `${line}\n`);
  }
  return [...latest.values()].join("");
}

async function record(release: string): Promise<void> {
  const surface = await describeSurface();
  mock.timers.enable({ apis: ["Date"], now: START });
  const app = await install();
  try {
    const kept = await playScenario(app, (time) => mock.timers.setTime(time.getTime()));
    const [database, sandbox] = [await dump(app.ctx.pool), sandboxRows(app.stateFile)];
    const replies = await ask(app, kept, await listQuestions(app, kept));
    mkdirSync(fileOf(release), { recursive: true });
    writeFileSync(fileOf(release, "database.sql"), database);
    writeFileSync(fileOf(release, "sandbox.jsonl"), sandbox);
    writeEntries(fileOf(release, "keepsakes.jsonl"), kept);
    writeEntries(fileOf(release, "replies.jsonl"), replies);
    writeEntries(fileOf(release, "surface.jsonl"), surface);
  } finally {
    mock.timers.reset();
    await app.close();
  }
}

const release = process.argv[2] ?? "";
if (!/^\w[\w.-]*$/.test(release) || existsSync(fileOf(release))) {
  console.error("Name a release that is not recorded yet: npx tsx test/release/record.ts 0.2.0");
  process.exit(1);
}
const postgres = await startPostgres();
process.env.TEST_POSTGRES_URL = postgres.url;
await record(release).finally(() => postgres.close());
console.log(`Recorded in ${fileOf(release)}`);
