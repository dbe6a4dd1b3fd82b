// The process that `readStatement` starts: a file comes in, and JSON goes out.
import { buffer } from "node:stream/consumers";
import { parseStatement } from "@/lib/gateways/statements/parse";
import type { ReaderAnswer } from "@/lib/gateways/statements/read";
import { Refusal } from "@/lib/platform/errors";

function answer(bytes: Buffer): ReaderAnswer {
  try {
    return { statement: parseStatement(bytes, new Date(process.argv[2] ?? Date.now())) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { code: error.code, message: error.message };
  }
}

console.log(JSON.stringify(answer(await buffer(process.stdin))));
