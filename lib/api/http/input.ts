import { invalidField, Refusal } from "@/lib/platform/errors";
import type { ApiRequest } from "./request";

export const BODY_LIMIT_BYTES = 64 * 1024;
export const WEBHOOK_LIMIT_BYTES = 1024 * 1024;

type Sent = Pick<ApiRequest, "method" | "headers"> & { body: ApiRequest["body"] | Request["body"] };

export async function readBytes(request: Sent, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  const most = limit > WEBHOOK_LIMIT_BYTES ? `${limit >> 20} MB` : `${limit >> 10} KB`;
  const tooLarge = (): Refusal =>
    new Refusal("payload_too_large", `The body is over ${most}. Send a smaller one.`);
  if (Number(request.headers.get("content-length")) > limit) throw tooLarge();
  try {
    for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > limit) break;
      chunks.push(chunk);
    }
  } catch {
    throw new Refusal("invalid_request", "The body was cut off. Send the request again.");
  }
  if (size > limit) throw tooLarge();
  return Buffer.concat(chunks);
}

/** Windows tools write a byte-order mark, and PowerShell's files are UTF-16. */
function decode(bytes: Uint8Array): string {
  const mark = Buffer.from(bytes.subarray(0, 2)).toString("hex");
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal("invalid_json", "The body is not UTF-8 text. Send it as UTF-8.");
  }
}

/**
 * Whatever the Content-Type says, since `curl -d` calls JSON a form. A POST's empty body is `{}`.
 * Any other method overwrites what is stored, and a body that went missing must not clear it.
 */
export function parseJson(bytes: Uint8Array, method: string): unknown {
  const text = decode(bytes);
  if (text.trim() === "" && method !== "POST") {
    throw invalidField("body", "It is empty. Send a JSON object.");
  }
  try {
    return text.trim() === "" ? {} : (JSON.parse(text) as unknown);
  } catch (error) {
    const where = /position \d+/.exec(String(error))?.[0];
    throw new Refusal(
      "invalid_json",
      `The body is not valid JSON${where ? ` at ${where}` : ""}. Check its quotes, commas and brackets.`,
    );
  }
}

export const readJson = async (request: Sent): Promise<unknown> =>
  parseJson(await readBytes(request, BODY_LIMIT_BYTES), request.method);
