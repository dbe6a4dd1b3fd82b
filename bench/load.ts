import assert from "node:assert/strict";
import autocannon from "autocannon";
import { secondsSince } from "./figures";
import type { Rig } from "./rig";

export interface Call {
  path: string;
  method?: "POST" | "PUT";
  headers?: Record<string, string>;
  body?: string;
}

export interface Traffic {
  /** One call to repeat, or a maker of each. */
  call: Call | (() => Call);
  /** Text that every reply must hold. */
  expected: string;
}

export interface Load {
  perSecond: number;
  /** Of every reply. */
  latenciesMs: number[];
}

/** Keeps every connection busy for a while. One wrong or lost reply fails the measure. */
export async function load(
  { url }: Pick<Rig, "url">,
  { call, expected }: Traffic,
  { connections, seconds }: { connections: number; seconds: number },
): Promise<Load> {
  const latenciesMs: number[] = [];
  let wrong: string | undefined;
  const request: autocannon.Request = {
    ...(typeof call === "function" ? { setupRequest: (base) => ({ ...base, ...call() }) } : call),
    onResponse(status, body) {
      if (status !== 200 || !body.includes(expected)) wrong ??= `${status} ${body}`;
    },
  };
  const options = { url, connections, duration: seconds, sampleInt: 50, requests: [request] };
  const startedAt = performance.now();
  const { errors } = await new Promise<autocannon.Result>((resolve, reject) => {
    autocannon(options, (error: Error | null, result) =>
      error ? reject(error) : resolve(result),
    ).on("response", (_client, _status, _bytes, ms) => latenciesMs.push(ms));
  });
  assert.equal(wrong, undefined, `A reply without ${expected}: ${wrong}`);
  assert.equal(errors, 0, "Some requests got no reply.");
  return { perSecond: latenciesMs.length / secondsSince(startedAt), latenciesMs };
}

/** Makes one call, and gives its reply if that is as expected. */
export async function send(
  { url }: Rig,
  { path, ...init }: Call,
  expected: string,
): Promise<string> {
  const response = await fetch(url + path, init);
  const text = await response.text();
  assert(response.ok && text.includes(expected), `${path} answered ${response.status} ${text}`);
  return text;
}
