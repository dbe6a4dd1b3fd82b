import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { encrypt } from "@/lib/platform/secrets";
import type { Call } from "./load";
import type { Rig } from "./rig";

export interface Population {
  /** Numbered from 0. Each has an owner, a saved card and Core with 10 seats. */
  organizations: number;
  /** Dealt out to the organizations in turn, each with its invoice, posting and event. */
  payments: number;
  /** The first so many organizations have a renewal due. */
  due?: number;
  /** The first so many have a card that the sandbox will charge. */
  chargeable?: number;
  /** Adds seed-console.sql, after which the books do not pass the audit. */
  forConsole?: boolean;
}

/** As seed.sql makes them. */
export const idOf = (prefix: string, n: number): string =>
  `${prefix}_${String(n).padStart(26, "0")}`;
export const emailOf = (n: number): string => `owner-${n}@example.com`;

/** Of organization `n`'s first payment. */
export const referenceOf = (n: number): string =>
  createHash("md5")
    .update(String(n))
    .digest("hex")
    .replace(/(.{8})(.{4})(.{4})(.{4})/, "NI-$1-$2-$3-$4-");

export const headersOf = (n: number): Record<string, string> => ({
  authorization: `Bearer bench-token-${n}`,
  "x-organization-id": idOf("org", n),
});

/** A one-off payment by organization `n`, at a hosted checkout or with its saved card. */
export function paymentBy(n: number, method: "card" | "saved_method"): Call {
  const paymentMethodId = method === "card" ? undefined : idOf("pm", n);
  // Each payer has a network of its own, or the limit on one network's unpaid checkouts would bind.
  const network = { "x-forwarded-for": `198.18.${n >> 8}.${n % 256}` };
  return {
    method: "POST",
    path: "/v1/billing/pay",
    headers: { ...headersOf(n), ...network, "content-type": "application/json" },
    body: JSON.stringify({ method, paymentMethodId, amount: 500 }),
  };
}

/** Fills an empty database with books that pass the audit. */
export async function seed({ ctx, sandbox }: Rig, population: Population): Promise<void> {
  const { organizations, payments, due = 0, chargeable = due } = population;
  const emails = Array.from({ length: chargeable }, (_, n) => emailOf(n));
  const tokens = (await sandbox.seedCards({ emails })).map(({ authorizationCode }) =>
    encrypt(authorizationCode, ctx.settings.encryptionKey),
  );
  const client = await ctx.pool.connect();
  try {
    await client.query(
      `CREATE TEMP TABLE wanted AS
       SELECT $1::int AS organizations, $2::int AS payments, $3::int AS due`,
      [organizations, payments, due],
    );
    await client.query(
      `CREATE TEMP TABLE cards AS
       SELECT place - 1 AS n, token FROM unnest($1::text[]) WITH ORDINALITY AS card(token, place)`,
      [tokens],
    );
    await client.query(await readFile("bench/seed.sql", "utf8"));
    if (population.forConsole) await client.query(await readFile("bench/seed-console.sql", "utf8"));
    // Or Postgres would do both in the middle of the measure.
    await client.query("VACUUM ANALYZE");
    await client.query("CHECKPOINT");
  } finally {
    client.release(true);
  }
}
