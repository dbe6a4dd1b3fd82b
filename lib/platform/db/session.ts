import type { Pool, PoolClient, QueryConfig, QueryResult } from "pg";
import { socketOf } from "./watchdog";

/**
 * One open transaction. A round trip costs more than most statements, so statements that are sent
 * in one tick share a packet, and a write need not be waited for: Postgres still runs them in order.
 */
export class Session {
  private unanswered: Promise<unknown>[] = [];
  private ended = false;

  private constructor(
    private readonly client: PoolClient,
    private readonly deadline: number,
  ) {}

  static async begin(pool: Pool, limitMs: number): Promise<Session> {
    const session = new Session(await pool.connect(), performance.now() + limitMs);
    // Waited for: were it to fail, each statement behind it would commit by itself.
    await session.query({ text: "BEGIN" }).catch((error: unknown) => session.abandon(error));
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
    // Answers come in order, so the first failure is the cause and not one of its effects.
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
    if (performance.now() > this.deadline) throw new Error("This transaction took too long.");
    const socket = socketOf(this.client);
    socket.cork();
    process.nextTick(() => socket.uncork());
    return this.client.query(statement);
  }
}
