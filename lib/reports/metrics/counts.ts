import type { Context } from "@/lib/context";

/**
 * Counters live in Postgres, so that any web process can report for all processes and nothing is
 * reset by a restart. Writers only ever add rows, so no payment waits on a counter's lock.
 */
export interface Count {
  name: string;
  labels: Record<string, string | number | undefined>;
  value: number;
}

export async function addCounts({ db }: Context, counts: readonly Count[]): Promise<void> {
  await db.$executeRaw`
    INSERT INTO metric_counts (name, labels, value)
    SELECT * FROM json_to_recordset(${JSON.stringify(counts)}::json)
      AS count(name text, labels jsonb, value float8)`;
}

/** A histogram's buckets come in rising order, as Prometheus wants them. */
export function readCounts({ db }: Context): Promise<Count[]> {
  return db.$queryRaw<Count[]>`
    SELECT name, labels, sum(value) AS value FROM metric_counts
    GROUP BY name, labels ORDER BY labels - 'le', name, (labels ->> 'le')::float8`;
}

/** Folds the rows of each series into one, which keeps a scrape cheap. */
export async function foldCounts({ db }: Context): Promise<void> {
  await db.$executeRaw`
    WITH taken AS (
      DELETE FROM metric_counts WHERE (name, labels) IN (
        SELECT name, labels FROM metric_counts GROUP BY name, labels HAVING count(*) > 1
      ) RETURNING name, labels, value
    )
    INSERT INTO metric_counts (name, labels, value)
    SELECT name, labels, sum(value) FROM taken GROUP BY name, labels`;
}
