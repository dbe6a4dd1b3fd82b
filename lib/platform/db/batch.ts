/**
 * Gives a function that writes one item, and resolves once it is written. The first goes at once;
 * those that come while a write is under way go together in the next, and share its commit.
 */
export function batched<T>(write: (items: T[]) => Promise<unknown>): (item: T) => Promise<void> {
  let next: { items: T[]; written: Promise<unknown> } | null = null;
  let previous: Promise<unknown> = Promise.resolve();
  return async (item) => {
    if (!next) {
      const items: T[] = [];
      const written = previous.then(() => {
        next = null;
        return write(items);
      });
      next = { items, written };
      previous = written.catch(() => {});
    }
    next.items.push(item);
    await next.written;
  };
}
