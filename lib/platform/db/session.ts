import type { Pool, PoolClient, QueryConfig, QueryResult } from "pg";
import { socketOf } from "./watchdog";

const ALREADY_FAILED = "25P02";
const CANCELLED = "57014";
const TOO_LONG = "This transaction took too long.";

/**
 * One open transaction. A round trip costs more than most statements, so statements that are sent
 * in one tick share a packet, and a write need not be waited for: Postgres still runs them in order.
 */
export class Session {
  private unanswered: Promise<unknown>[] = [];
  private ended = false;
  private firstFailure?: Error;

  private constructor(
    private readonly client: PoolClient,
    private readonly deadline: number,
  ) {}

  static async begin(pool: Pool, limitMs: number): Promise<Session> {
    const session = new Session(await pool.connect(), performance.now() + limitMs);
    // A commit may already be sent behind a write that is stuck, and then only Postgres can stop it.
    const text = `BEGIN; SET LOCAL statement_timeout = ${limitMs}`;
    // Waited for: were it to fail, each statement behind it would commit by itself.
    await session.query({ text }).catch((error: unknown) => session.abandon(error));
    return session;
  }

  /** Its failure is thrown by the next query, or by the commit. */
  write(statement: QueryConfig): void {
    const answer = this.send(statement);
    answer.catch(() => {});
    this.unanswered.push(answer);
  }

  async query(statement: QueryConfig): Promise<QueryResult> {
    const answer = this.send(statement);
    await Promise.all([...this.unanswered.splice(0), answer]);
    return answer;
  }

  async commit(): Promise<void> {
    const committing = this.query({ text: "COMMIT" });
    this.ended = true;
    const { command } = await committing.catch((error: unknown) => this.abandon(error));
    this.client.release();
    // Postgres answers so, with no error, if a statement failed and the work went on.
    if (command !== "COMMIT") throw new Error("A statement failed, so nothing was committed.");
  }

  /** Does nothing once the transaction is over. */
  async rollback(): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    await this.undo();
  }

  private async abandon(error: unknown): Promise<never> {
    await this.undo();
    throw error;
  }

  private undo(): Promise<void> {
    return this.client.query("ROLLBACK").then(
      () => this.client.release(),
      () => this.client.release(true),
    );
  }

  private send(statement: QueryConfig): Promise<QueryResult> {
    // By now the connection may be someone else's.
    if (this.ended) throw new Error("This transaction is over.");
    if (this.isLate()) throw new Error(TOO_LONG);
    const socket = socketOf(this.client);
    socket.cork();
    process.nextTick(() => socket.uncork());
    return this.client.query(statement).catch((error: Error) => this.throwCause(error));
  }

  /** Of queries that wait together any may be heard first, and a deadlock or an outage must show. */
  private throwCause(error: Error & { code?: string }): never {
    const own = error.code === CANCELLED && this.isLate() ? new Error(TOO_LONG) : error;
    this.firstFailure ??= own;
    throw error.code === ALREADY_FAILED ? this.firstFailure : own;
  }

  private isLate(): boolean {
    return performance.now() > this.deadline;
  }
}
