const TRIES = 3;

const isDeadlock = (error: unknown): boolean =>
  error instanceof Error && /deadlock/i.test(error.message);

/**
 * The queue locks its rows in an order of its own, so a commit that queues several jobs can
 * deadlock with it. Postgres has then undone all of `commit`, and it is safe to run again.
 */
export async function retryOnDeadlock<T>(commit: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await commit();
    } catch (error) {
      if (tries === TRIES || !isDeadlock(error)) throw error;
    }
  }
}
