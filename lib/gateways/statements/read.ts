import path from "node:path";
import { type ErrorCode, Refusal } from "@/lib/platform/errors";
import { type Statement, STATEMENT_LIMITS, tooLarge } from "./types";

/** What cli/read-statement.ts prints. */
export type ReaderAnswer = { statement: Statement } | { code: ErrorCode; message: string };

const { bytes: MOST_BYTES, memoryMb, seconds } = STATEMENT_LIMITS;

function runReader(bytes: Uint8Array, now: Date): Promise<string> {
  // Not imported, because the bundler would then try to follow the path.
  const { execFile } = process.getBuiltinModule("node:child_process");
  const script = path.join(/*turbopackIgnore: true*/ process.cwd(), "dist", "read-statement.js");
  return new Promise((resolve, reject) => {
    const reader = execFile(
      process.execPath,
      [`--max-old-space-size=${memoryMb}`, script, now.toISOString()],
      {
        // It has no need of the server's secrets.
        env: { NODE_ENV: "production", TZ: "UTC" },
        timeout: seconds * 1000,
        maxBuffer: 4 * MOST_BYTES,
      },
      (error, output) => {
        if (!error) return resolve(output);
        if (!error.signal)
          return reject(new Error("The statement reader failed", { cause: error }));
        reject(tooLarge(`The file cannot be read within ${seconds} s and ${memoryMb} MB.`));
      },
    );
    // A reader that dies early closes the pipe, and its exit says why.
    reader.stdin?.on("error", () => {}).end(bytes);
  });
}

export function refuseLargeFile(size: number): void {
  if (size > MOST_BYTES) throw tooLarge(`The file is over ${MOST_BYTES >> 20} MB.`);
}

let lastInLine: Promise<unknown> = Promise.resolve();

/**
 * Reads a statement in a process of its own, one at a time. No file can then stall the server or
 * use up its memory, as one could from a thread.
 */
export async function readStatement(bytes: Uint8Array, now: Date): Promise<Statement> {
  refuseLargeFile(bytes.length);
  const reading = lastInLine.then(() => runReader(bytes, now));
  lastInLine = reading.then(
    () => {},
    () => {},
  );
  const answer = JSON.parse(await reading) as ReaderAnswer;
  if ("statement" in answer) return answer.statement;
  throw new Refusal(answer.code, answer.message);
}
