import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Failure } from "../failure";
import { freePort } from "../ports";
import { isRunning } from "../processes";
import { type Account, accountFor, binariesFor, walk } from "./binaries";

/** One embedded Postgres, with its data in `folder` and its log beside that. */
export interface Cluster {
  folder: string;
  password: string;
  /** For tests: gives up durability for speed, and ends with the terminal's Ctrl-C. */
  throwaway?: boolean;
}

const POLL_MS = 20;
const START_ATTEMPTS = 10;
const NO_SUCH_PID = 2 ** 31 - 1;

const SETTINGS = [
  "listen_addresses=127.0.0.1",
  "unix_socket_directories=",
  "timezone=UTC",
  "max_connections=300",
  "jit=off",
  "random_page_cost=1.1",
  "log_checkpoints=off",
  "log_error_verbosity=terse",
];
const THROWAWAY_SETTINGS = ["fsync=off", "synchronous_commit=off", "full_page_writes=off"];

const logFile = ({ folder }: Cluster): string => `${folder}.log`;
const pidFile = ({ folder }: Cluster): string => path.join(folder, "postmaster.pid");

export const clusterUrl = ({ password }: Cluster, port: number): string =>
  `postgres://postgres:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres?sslmode=disable`;

function failure(cluster: Cluster, what: string): Failure {
  const lastLines = fs.readFileSync(logFile(cluster), "utf8").trim().split("\n").slice(-8);
  return new Failure(
    `The embedded Postgres ${what}. From ${logFile(cluster)}:\n${lastLines.join("\n")}`,
  );
}

function handOver(folder: string, { uid, gid }: Account): void {
  fs.chmodSync(folder, 0o700);
  if (uid === undefined || gid === undefined || fs.statSync(folder).uid === uid) return;
  for (const entry of walk(folder).reverse()) fs.lchownSync(entry, uid, gid);
}

/**
 * Runs a Postgres program on `folder`. A borrowed account may be barred from the folders above it,
 * as in root's home, so on Linux it is given the open folder instead of its path.
 */
function launch(
  cluster: Cluster,
  program: string,
  folder: string,
  args: (folder: string) => string[],
): ChildProcess {
  const account = accountFor(folder);
  handOver(folder, account);
  const borrowed = account.uid !== undefined && process.platform === "linux";
  const binary = path.join(binariesFor(account), program);
  const log = fs.openSync(logFile(cluster), "a", 0o600);
  const opened = fs.openSync(folder, "r");
  const child = spawn(binary, args(borrowed ? "/proc/self/fd/3" : folder), {
    ...account,
    cwd: "/",
    env: { NODE_ENV: "production", LC_ALL: "C", TZ: "UTC" },
    stdio: ["ignore", log, log, opened],
    // In a group of its own, so that Ctrl-C leaves it up while requests and jobs drain.
    detached: !cluster.throwaway,
  });
  fs.closeSync(log);
  fs.closeSync(opened);
  return child;
}

/** Works beside the final folder and renames, so that being killed leaves no half of a database. */
async function initialise(cluster: Cluster): Promise<void> {
  const staging = fs.mkdtempSync(`${cluster.folder}-new-`);
  try {
    fs.writeFileSync(path.join(staging, "password"), cluster.password);
    const initdb = launch(cluster, "initdb", staging, (folder) => [
      `--pgdata=${folder}/data`,
      `--pwfile=${folder}/password`,
      "--username=postgres",
      "--auth=scram-sha-256",
      "--encoding=UTF8",
      "--locale=C",
      "--locale-provider=builtin",
      "--builtin-locale=C.UTF-8",
      cluster.throwaway ? "--no-sync" : "--data-checksums",
    ]);
    await once(initdb, "exit");
    if (initdb.exitCode !== 0) throw failure(cluster, "could not be set up");
    fs.renameSync(path.join(staging, "data"), cluster.folder);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

function readPidFile(cluster: Cluster): string[] {
  try {
    return fs.readFileSync(pidFile(cluster), "utf8").split("\n");
  } catch {
    return [];
  }
}

function runningServer(cluster: Cluster): { pid: number; port: number; ready: boolean } | null {
  const [pid, , , port, , , , status] = readPidFile(cluster);
  if (!isRunning(Number(pid), "postgres")) return null;
  return { pid: Number(pid), port: Number(port), ready: status?.trim() === "ready" };
}

/**
 * After a kill -9 the recorded pid may be a zombie's or another program's, and Postgres would refuse
 * to start. The rest of the file stays, because it lets Postgres notice surviving backends.
 */
function disownStalePid(cluster: Cluster): void {
  const [pid, ...rest] = readPidFile(cluster);
  if (pid) fs.writeFileSync(pidFile(cluster), [NO_SUCH_PID, ...rest].join("\n"));
  else fs.rmSync(pidFile(cluster), { force: true });
}

async function portOnceReady(cluster: Cluster, started?: ChildProcess): Promise<number | null> {
  for (; ; await sleep(POLL_MS)) {
    const server = runningServer(cluster);
    if (server?.ready) return server.port;
    const isStarting = started && started.exitCode === null && started.signalCode === null;
    if (!server && !isStarting) return null;
  }
}

/** Creates and starts the server as far as needed, and gives the port that it answers on. */
export async function startCluster(cluster: Cluster, port?: number): Promise<number> {
  if (!fs.existsSync(path.join(cluster.folder, "PG_VERSION"))) await initialise(cluster);
  let ready = await portOnceReady(cluster);
  // A start fails while a killed server's backends linger, or if the port was taken meanwhile.
  for (let attempt = 0; ready === null && attempt < START_ATTEMPTS; attempt++) {
    await sleep(attempt * 100);
    disownStalePid(cluster);
    const settings = [`port=${port ?? (await freePort())}`, ...SETTINGS];
    if (cluster.throwaway) settings.push(...THROWAWAY_SETTINGS);
    const server = launch(cluster, "postgres", cluster.folder, (folder) => [
      ...["-D", folder],
      ...settings.flatMap((setting) => ["-c", setting]),
    ]);
    server.unref();
    ready = await portOnceReady(cluster, server);
  }
  if (ready === null) throw failure(cluster, "did not start");
  return ready;
}

export async function stopCluster(cluster: Cluster): Promise<void> {
  const server = runningServer(cluster);
  if (!server) return;
  process.kill(server.pid, "SIGINT");
  while (isRunning(server.pid)) await sleep(POLL_MS);
}
