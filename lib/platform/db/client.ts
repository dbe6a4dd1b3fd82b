import type { Pool, QueryConfig, QueryResult } from "pg";
import { Prisma } from "./generated/client";
import { createOrm, type Models, TRANSACTION_LIMIT_MS } from "./models";
import { Session } from "./session";
import { statement } from "./statement";

type Template = [query: TemplateStringsArray | Prisma.Sql, ...values: unknown[]];

/** Named as Prisma names them, but sent straight to the driver, at a fraction of the cost. */
interface Sql {
  $queryRaw<Rows = unknown>(...template: Template): Promise<Rows>;
  $queryRawUnsafe<Rows = unknown>(text: string, ...values: unknown[]): Promise<Rows>;
  /** Gives the number of rows. */
  $executeRaw(...template: Template): Promise<number>;
  /**
   * For a statement whose result is not needed. In a transaction it is not waited for: it runs
   * before whatever follows, and its failure is thrown by the next query or by the commit.
   */
  $write(...template: Template): Promise<void>;
}

export type Transaction = Models & Sql;

export type Database = Transaction & {
  $transaction<T>(work: (tx: Transaction) => Promise<T>, options?: { timeout: number }): Promise<T>;
  $disconnect(): Promise<void>;
};

interface Sender {
  query(statement: QueryConfig): Promise<QueryResult>;
  write(statement: QueryConfig): unknown;
}

const filled = ([query, ...values]: Template): QueryConfig =>
  statement("raw" in query ? Prisma.sql(query, ...values) : query);

const sqlThrough = (sender: Sender): Sql => ({
  $queryRaw: async <Rows>(...template: Template) =>
    (await sender.query(filled(template))).rows as Rows,
  $queryRawUnsafe: async <Rows>(text: string, ...values: unknown[]) =>
    (await sender.query(statement({ text, values }))).rows as Rows,
  $executeRaw: async (...template) => (await sender.query(filled(template))).rowCount ?? 0,
  $write: async (...template) => void (await sender.write(filled(template))),
});

export function createDatabase(pool: Pool): Database {
  const orm = createOrm(pool);
  const query: Sender["query"] = (each) => pool.query(each);
  return {
    ...orm.models,
    ...sqlThrough({ query, write: query }),
    async $transaction(work, options) {
      const session = await Session.begin(pool, options?.timeout ?? TRANSACTION_LIMIT_MS);
      const { tx, leave } = orm.within(session, sqlThrough(session));
      try {
        const result = await work(tx);
        await session.commit();
        return result;
      } finally {
        leave();
        await session.rollback();
      }
    },
    $disconnect: () => orm.disconnect(),
  };
}
