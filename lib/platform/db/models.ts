import { PrismaPg } from "@prisma/adapter-pg";
import { Pool, type QueryConfig } from "pg";
import { Prisma, PrismaClient } from "./generated/client";
import { Session } from "./session";
import { statementName } from "./statement";

type ModelName = Uncapitalize<Prisma.ModelName>;
export type Models = Pick<PrismaClient, ModelName>;

const MODEL_NAMES = new Set(
  Object.values(Prisma.ModelName).map(
    (name) => (name.charAt(0).toLowerCase() + name.slice(1)) as ModelName,
  ),
);

export const TRANSACTION_LIMIT_MS = 30_000;
/** A session keeps its own time limit. This is the longest that a timer can be set for. */
const UNLIMITED = { maxWait: 2 ** 31 - 1, timeout: 2 ** 31 - 1 };
/** Never sent to Postgres. As a transaction's first statement, it names the session to run in. */
const JOIN = "JOIN SESSION $1";
const NO_ROWS = { rows: [], fields: [], rowCount: 0 };

/**
 * What Prisma takes for the connection of a transaction. Prisma has no way to join one that is open,
 * so this goes by the first statement: it joins a session, or starts one, as for a nested write.
 */
function connectionFor(pool: Pool, joinable: Map<string, Session>): object {
  let joined: Session | undefined;
  let own: Promise<Session> | undefined;
  async function query(statement: QueryConfig): Promise<unknown> {
    const { text, values } = statement;
    if (text === JOIN) {
      joined = joinable.get(String(values?.[0]));
      if (!joined) throw new Error("There is no such session to join.");
    } else if (text === "COMMIT") await (await own)?.commit();
    else if (text === "ROLLBACK") await own?.then((session) => session.rollback(), ignore);
    else if (text !== "BEGIN") {
      const session = joined ?? (await (own ??= Session.begin(pool, TRANSACTION_LIMIT_MS)));
      return session.query(statement);
    }
    return NO_ROWS;
  }
  return { query, on: ignore, removeListener: ignore, release: ignore };
}

function ignore(): void {}

interface Joined<Sql> {
  tx: Sql & Models;
  leave: () => void;
}

interface Orm {
  /** Each call commits by itself. */
  models: Models;
  /** Adds the models to `sql`. Prisma is brought in only if a model is used. */
  within<Sql extends object>(session: Session, sql: Sql): Joined<Sql>;
  disconnect(): Promise<void>;
}

export function createOrm(pool: Pool): Orm {
  const joinable = new Map<string, Session>();
  let joins = 0;
  const source = Object.assign(Object.create(Pool.prototype) as Pool, {
    options: pool.options,
    query: pool.query.bind(pool),
    connect: () => Promise.resolve(connectionFor(pool, joinable)),
    on: ignore,
    removeListener: ignore,
  });
  const prisma = new PrismaClient({
    adapter: new PrismaPg(source, { statementNameGenerator: ({ sql }) => statementName(sql) }),
    // Otherwise each call notes its place in the source, in case it should fail.
    errorFormat: "minimal",
    transactionOptions: UNLIMITED,
  });

  function within<Sql extends object>(session: Session, sql: Sql): Joined<Sql> {
    let joined: Promise<{ tx: Models }> | undefined;
    let left = false;
    let letGo = ignore;
    const join = (): Promise<{ tx: Models }> =>
      new Promise((resolve, reject) => {
        const id = String(++joins);
        const stay = new Promise<void>((done) => (letGo = done));
        joinable.set(id, session);
        prisma
          .$transaction(async (tx) => {
            await tx.$executeRawUnsafe(JOIN, id);
            resolve({ tx });
            await stay;
          })
          .catch(reject)
          .finally(() => joinable.delete(id));
      });
    const call = (model: ModelName, method: string) => async (input: unknown) => {
      if (left) throw new Error("This transaction is over.");
      const { tx } = await (joined ??= join());
      return (Reflect.get(tx[model], method) as (input: unknown) => Promise<unknown>)(input);
    };
    const model = (name: ModelName): object =>
      new Proxy({}, { get: (_, method: string) => call(name, method) });
    const tx = new Proxy(sql, {
      get: (_, name: ModelName) => (MODEL_NAMES.has(name) ? model(name) : Reflect.get(sql, name)),
    });
    const leave = (): void => {
      left = true;
      letGo();
    };
    return { tx: tx as Sql & Models, leave };
  }

  return {
    models: Object.fromEntries([...MODEL_NAMES].map((name) => [name, prisma[name]])) as Models,
    within,
    disconnect: () => prisma.$disconnect(),
  };
}
