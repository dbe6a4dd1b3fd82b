import { randomBytes } from "node:crypto";
import path from "node:path";
import { clusterUrl, startCluster, stopCluster } from "@/cli/postgres/cluster";
import { removeFolder, temporaryFolder } from "@/test/support/postgres";

export interface Row {
  measure: string;
  target: string;
  result: string;
  /** Null when what it is to be compared with was not run. */
  met: boolean | null;
}

/** What the measures of one run share. */
export interface Bench {
  /** The embedded Postgres with the settings that `start` gives it, so every commit is flushed. */
  postgresUrl: string;
  folder: string;
  size: number;
  /** A checkout of the first release, to run beside this one. */
  release?: string;
  /** The most that any web or worker process has held so far. */
  peakMb: { web: number; worker: number };
  /** A full-size count or duration, shrunk for a quick run. */
  sized(full: number, least?: number): number;
  /** Has `tidy` undo something, after whatever is set up later. */
  defer(undo: () => unknown): void;
  tidy(): Promise<void>;
  close(): Promise<void>;
}

export type Measure = (bench: Bench) => Promise<Row[]>;

export async function openBench({
  size,
  release,
}: Pick<Bench, "size" | "release">): Promise<Bench> {
  const folder = temporaryFolder();
  const password = randomBytes(16).toString("hex");
  const cluster = { folder: path.join(folder, "postgres"), password };
  const deferred: (() => unknown)[] = [];
  const tidy = async (): Promise<void> => {
    while (deferred.length > 0) await deferred.pop()?.();
  };
  return {
    postgresUrl: clusterUrl(cluster, await startCluster(cluster)),
    folder,
    size,
    release,
    peakMb: { web: 0, worker: 0 },
    sized: (full, least = 1) => Math.max(least, Math.round(full * size)),
    defer: (undo) => void deferred.push(undo),
    tidy,
    async close() {
      await tidy().finally(() => stopCluster(cluster));
      removeFolder(folder);
    },
  };
}
