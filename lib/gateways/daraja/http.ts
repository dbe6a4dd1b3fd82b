import { z } from "zod";
import type { Database } from "@/lib/platform/db/client";
import { Refusal } from "@/lib/platform/errors";
import type { DarajaSettings } from "@/lib/platform/settings/transfers";
import { exchange } from "../exchange";
import { lenient, parseJson } from "../fields";
import { textual } from "./fields";

/** What every call to Daraja needs. */
export interface Daraja extends DarajaSettings {
  shortCode: string;
  db: Database;
  encryptionKey: string;
  timeoutMs: number;
  now(): Date;
}

export interface DarajaReply {
  status: number;
  body: unknown;
  errorCode: string | null;
  errorMessage: string | null;
}

const errorSchema = z.object({ errorCode: lenient(textual), errorMessage: lenient(textual) });

const SILENCES = {
  never_sent: "Daraja could not be reached.",
  timed_out: "Daraja did not answer in time.",
  lost: "The connection to Daraja was lost.",
};

/** A GET, or with `json` a POST. Daraja says much in a 500, so every reply is given back. */
export async function ask(
  { baseUrl, timeoutMs }: Daraja,
  path: string,
  authorization: string,
  json?: object,
): Promise<DarajaReply> {
  const answer = await exchange(baseUrl + path, {
    method: json ? "POST" : "GET",
    headers: { authorization, ...(json && { "content-type": "application/json" }) },
    body: json && JSON.stringify(json),
    timeoutMs,
  });
  if (typeof answer === "string") throw new Refusal("gateway_error", SILENCES[answer]);
  const body = parseJson(answer.text);
  const error = errorSchema.safeParse(body).data ?? { errorCode: null, errorMessage: null };
  return { status: answer.status, body, ...error };
}

export function refusedBy({ status, errorCode, errorMessage }: DarajaReply, what: string): Refusal {
  const words = errorMessage ?? "its reply could not be read";
  return new Refusal(
    "gateway_error",
    `Daraja did not ${what}: ${words} (${errorCode ?? `HTTP ${status}`}).`,
  );
}
