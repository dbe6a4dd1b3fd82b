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
}

/** As seed.sql makes them. */
export const idOf = (prefix: string, n: number): string =>
  `${prefix}_${String(n).padStart(26, "0")}`;
export const emailOf = (n: number): string => `owner-${n}@example.com`;

export const headersOf = (n: number): Record<string, string> => ({
  authorization: `Bearer bench-token-${n}`,
  "x-organization-id": idOf("org", n),
});

/** A one-off payment by organization `n`, at a hosted checkout or with its saved card. */
export function paymentBy(n: number, method: "card" | "saved_method"): Call {
  const paymentMethodId = method === "card" ? undefined : idOf("pm", n);
  return {
    method: "POST",
    path: "/v1/billing/pay",
    headers: { ...headersOf(n), "content-type": "application/json" },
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
    // Or Postgres would do both in the middle of the measure.
    await client.query("VACUUM ANALYZE");
    await client.query("CHECKPOINT");
  } finally {
    client.release(true);
  }
}
