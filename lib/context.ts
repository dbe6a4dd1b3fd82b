import type { Pool } from "pg";
import type { Logger } from "pino";
import type { Database } from "@/lib/platform/db/client";
import { Refusal } from "@/lib/platform/errors";
import type { Gateway } from "@/lib/gateways/gateway";
import type { Currency } from "@/lib/pricing/money";
import type { Settings } from "@/lib/platform/settings";

/** Everything that billing code reaches the outside world through. */
export interface Context {
  db: Database;
  /** The connections under `db`. */
  pool: Pool;
  settings: Settings;
  gateways: Partial<Record<Currency, Gateway>>;
  log: Logger;
  /** Real time. An organization's billing time may differ: see its test clock. */
  now(): Date;
}

/** Who did something, as the event log shows it. */
export type Actor =
  | { type: "user"; id: string; email: string }
  | { type: "operator" }
  | { type: "gateway" }
  | { type: "system" };

/** Someone acting on one organization, already allowed to. */
export interface Caller {
  organizationId: string;
  actor: Actor;
  /** The real time at which the request arrived. */
  receivedAt?: Date;
  /** The idempotency key that this request holds. */
  claim?: { id: string; holder: string };
}

export function gatewayFor(ctx: Context, currency: Currency): Gateway {
  const gateway = ctx.gateways[currency];
  if (gateway) return gateway;
  throw new Refusal(
    "gateway_error",
    `Payments in ${currency} are not set up. Ask the operator to add that gateway's keys.`,
  );
}
