import type { Pool, QueryResultRow } from "pg";
import type { Prisma } from "./generated/client";
import { isDatabaseAway } from "./pool";
import { statementName } from "./statement";

interface Question<Row> {
  /** In JSON. */
  key: string;
  resolve(row: Row | undefined): void;
  reject(error: unknown): void;
}

export type Lookup<Key, Row> = (pool: Pool, key: Key) => Promise<Readonly<Row> | undefined>;

/**
 * For the few reads that nearly every request makes, outside any transaction. Those asked for in one
 * turn of the event loop share a query. Nothing is cached: the query is sent
 * after the last of them was asked for.
 *
 * `query` gives one row at most, and reads each field of the key as `wanted.<field>`.
 */
export function lookup<Key extends object, Row extends QueryResultRow>(
  keyTypes: Record<keyof Key, "text" | "timestamptz">,
  query: Prisma.Sql,
): Lookup<Key, Row> {
  if (query.values.length > 0) throw new Error("A lookup takes its values from its key.");
  const columns = Object.entries(keyTypes).map(([field, type]) => `"${field}" ${String(type)}`);
  // The LIMIT keeps Postgres from turning index lookups into one scan of the table.
  const text = `
    SELECT wanted.ordinality::int, found.*
    FROM ROWS FROM (json_to_recordset($1::json) AS (${columns.join(", ")})) WITH ORDINALITY wanted,
      LATERAL (${query.text} LIMIT 1) found`;
  const name = statementName(text);

  async function answer(pool: Pool, questions: Question<Row>[]): Promise<void> {
    const keys = [...new Set(questions.map(({ key }) => key))];
    try {
      const { rows } = await pool.query<Row>({ name, text, values: [`[${keys.join()}]`] });
      const found = new Map(
        rows.map(({ ordinality, ...row }) => [keys[ordinality - 1], row as unknown as Row]),
      );
      for (const { key, resolve } of questions) resolve(found.get(key));
    } catch (error) {
      // One caller's bad key must not fail the others.
      const alone = keys.length === 1 || isDatabaseAway(error);
      for (const question of questions) {
        if (alone) question.reject(error);
        else void answer(pool, [question]);
      }
    }
  }

  const waiting = new WeakMap<Pool, Question<Row>[]>();
  function openTurn(pool: Pool): Question<Row>[] {
    const questions: Question<Row>[] = [];
    waiting.set(pool, questions);
    setImmediate(() => {
      waiting.delete(pool);
      void answer(pool, questions);
    });
    return questions;
  }

  return (pool, key) =>
    new Promise((resolve, reject) => {
      (waiting.get(pool) ?? openTurn(pool)).push({ key: JSON.stringify(key), resolve, reject });
    });
}
