import path from "node:path";
import type { Logger } from "pino";
import type { Piscina } from "piscina";
import { Refusal } from "./errors";

/** Draws PDFs in a thread, one at a time. Organizations take turns. */
export interface Printer {
  print(organizationId: string, printout: object): Promise<Buffer>;
  /** Ends the thread. What is still waiting fails. */
  close(): Promise<void>;
}

const DEFAULTS = {
  waitingInAll: 1000,
  waitingForOne: 50,
  drawingMs: 60_000,
  idleMs: 60_000,
  heapMb: 96,
};
const RETRY = { retryAfterSeconds: 5 };

type Options = typeof DEFAULTS & { script: string };

async function startPool({ script, idleMs, heapMb }: Options): Promise<Piscina> {
  // It finds its own files by their paths, so it cannot be bundled.
  const { Piscina } = await import(/* turbopackIgnore: true */ "piscina");
  return new Piscina({
    filename: script,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: idleMs,
    resourceLimits: { maxOldGenerationSizeMb: heapMb, maxYoungGenerationSizeMb: 3 },
    // Or the thread would block between tasks, with no event loop to free what the last one left.
    atomics: "disabled",
    recordTiming: false,
    // It has no need of the server's secrets.
    env: {},
  });
}

/** The thread starts with the first PDF, and ends when none has been asked for in a while. */
export function createPrinter(log: Logger, given: Partial<Options> = {}): Printer {
  const script = path.join(/*turbopackIgnore: true*/ process.cwd(), "dist", "draw-pdf.js");
  const options = { ...DEFAULTS, script, ...given };
  const lines = new Map<string, { length: number; last: Promise<unknown> }>();
  let lastInAll: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  let pool: Promise<Piscina> | undefined;
  let drawing: AbortController | undefined;
  let closed = false;

  async function draw(printout: object): Promise<Buffer> {
    if (closed) throw new Error("The printer is closed");
    // The pool emits the error of a thread that never started, and would keep its task waiting.
    pool ??= startPool(options).then((made) => made.on("error", (error) => drawing?.abort(error)));
    const attempt = (drawing = new AbortController());
    const limit = setTimeout(() => attempt.abort("The PDF took too long"), options.drawingMs);
    try {
      const bytes = (await (await pool).run(printout, { signal: attempt.signal })) as Uint8Array;
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    } finally {
      clearTimeout(limit);
    }
  }

  /** A thread that died is replaced, and its PDF is tried once more. */
  function takeTurn(printout: object): Promise<Buffer> {
    const turn = lastInAll.then(() =>
      draw(printout).catch((error: unknown) => {
        if (closed || drawing?.signal.aborted) throw error;
        log.warn({ err: error }, "A PDF failed, and is drawn again");
        return draw(printout);
      }),
    );
    lastInAll = turn.catch(() => {});
    return turn;
  }

  return {
    async print(organizationId, printout) {
      const line = lines.get(organizationId) ?? { length: 0, last: Promise.resolve() };
      if (line.length >= options.waitingForOne) {
        const message = `This organization has ${line.length} PDFs waiting. Try again in a few seconds.`;
        throw new Refusal("rate_limited", message, RETRY);
      }
      // An organization's first PDF always gets a place, so that no crowd can shut it out.
      if (line.length > 0 && waiting >= options.waitingInAll) {
        const message = "Too many PDFs are waiting. Try again in a few seconds.";
        throw new Refusal("service_unavailable", message, RETRY);
      }
      // Only the head of each organization's line stands in the common one.
      const printed = line.last.then(() => takeTurn(printout));
      line.last = printed.catch(() => {});
      lines.set(organizationId, line);
      line.length++;
      waiting++;
      try {
        return await printed;
      } finally {
        waiting--;
        if (--line.length === 0) lines.delete(organizationId);
      }
    },
    async close() {
      closed = true;
      await (await pool)?.destroy();
    },
  };
}
