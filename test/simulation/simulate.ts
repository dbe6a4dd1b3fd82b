import { type ChildProcess, fork } from "node:child_process";
import { startPostgres } from "@/test/support/postgres";
import { neverHappened } from "./coverage";
import type { Report, Round } from "./player";
import { type Breach, Tally } from "./tally";

const OPERATIONS_PER_ROUND = 2000;
const EXAMPLES_PER_RULE = 3;
/** A round makes much short-lived garbage, and the other cores have rounds of their own. */
const NODE_FLAGS = ["--min-semi-space-size=64", "--max-semi-space-size=64", "--single-threaded-gc"];

export interface Simulation {
  operations: number;
  seed: number;
  /** How many rounds are played at once, each by a process of its own. */
  jobs: number;
  /** The path of player.ts, bundled. */
  playerScript: string;
  /** Run on each new database first. */
  sql?: string;
}

/** Each round has the next seed, so one that fails can be run again by itself. */
const planRounds = ({ operations, seed, sql }: Simulation): Round[] =>
  Array.from({ length: Math.ceil(operations / OPERATIONS_PER_ROUND) }, (_, index) => ({
    seed: seed + index,
    operations: Math.min(OPERATIONS_PER_ROUND, operations - index * OPERATIONS_PER_ROUND),
    sql,
  }));

function play(player: ChildProcess, round: Round): Promise<Report> {
  return new Promise((resolve) => {
    const onExit = (code: number | null, signal: string | null): void => {
      const detail = `The process of seed ${round.seed} ended with ${signal ?? `code ${code}`}.`;
      resolve({ counts: [], breaches: [{ rule: "A round runs to its end", detail }] });
    };
    player.once("exit", onExit).once("message", (report: Report) => {
      player.off("exit", onExit);
      resolve(report);
    });
    player.send(round);
  });
}

/** Plays rounds until the operations are done. Returns whether all held. */
export async function simulate(simulation: Simulation): Promise<boolean> {
  const { operations, seed, playerScript } = simulation;
  const rounds = planRounds(simulation);
  const jobs = Math.min(simulation.jobs, rounds.length);
  console.log(`Seed ${seed}, ${operations} operations, ${jobs} round(s) at a time`);
  const startedAt = performance.now();
  const seconds = (): number => Math.round((performance.now() - startedAt) / 1000);
  const tally = new Tally();
  let breaches: Breach[] = [];
  let done = 0;

  const players: ChildProcess[] = [];
  let stopped = false;
  const stop = (): void => {
    stopped = true;
    for (const player of players) player.kill("SIGKILL");
  };
  let interrupted = false;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      interrupted = true;
      stop();
    });
  }

  const postgres = await startPostgres();
  const playInTurn = async (): Promise<void> => {
    const env = { ...process.env, TEST_POSTGRES_URL: postgres.url };
    // In a group of its own, so that Ctrl-C reaches only this process, which then stops it.
    const options = { env, execArgv: [...process.execArgv, ...NODE_FLAGS], detached: true };
    const player = fork(playerScript, options);
    players.push(player);
    for (let round = rounds.shift(); round && !stopped; round = rounds.shift()) {
      const report = await play(player, round);
      if (stopped) return;
      for (const [what, times] of report.counts) tally.add(what, times);
      breaches.push(...report.breaches);
      done += round.operations;
      const verdict = `${report.breaches.length > 0 ? "FAILED" : "held"} (${done} in ${seconds()} s)`;
      console.log(`--seed ${round.seed} --operations ${round.operations}: ${verdict}`);
      // At once, so that work on a breach can begin while the other rounds are played.
      printBreaches(report.breaches);
    }
    if (player.connected) player.disconnect();
  };
  try {
    await Promise.all(Array.from({ length: jobs }, playInTurn));
  } finally {
    await postgres.close();
    stop();
  }

  for (const what of [...tally.keys()].sort()) {
    console.log(`${String(tally.get(what)).padStart(14)}  ${what}`);
  }
  if (interrupted) {
    console.log(`Seed ${seed} was interrupted after ${done} operations, in ${seconds()} s`);
    process.exit(130);
  }
  if (breaches.length === 0) {
    const rule = "The run exercises the product";
    breaches = neverHappened(tally, operations).map((what) => ({ rule, detail: `No ${what}` }));
    printBreaches(breaches);
  }
  console.log(`Seed ${seed} ${breaches.length > 0 ? "FAILED" : "passed"} in ${seconds()} s`);
  return breaches.length === 0;
}

function printBreaches(breaches: Breach[]): void {
  for (const rule of new Set(breaches.map((breach) => breach.rule))) {
    const found = breaches.filter((breach) => breach.rule === rule);
    console.log(`\nBROKEN ${found.length} times: ${rule}`);
    for (const { detail } of found.slice(0, EXAMPLES_PER_RULE)) console.log(`  ${detail}`);
  }
}
