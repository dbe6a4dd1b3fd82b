import type { Pool } from "pg";
import type { Logger } from "pino";
import type { Gateway, GatewayId } from "@/lib/gateways/gateway";
import type { TaxSigner } from "@/lib/gateways/tax-signer";
import type { Database } from "@/lib/platform/db/client";
import { Refusal } from "@/lib/platform/errors";
import type { Printer } from "@/lib/platform/printer";
import type { Settings } from "@/lib/platform/settings";
import type { Currency } from "@/lib/pricing/money";

/** Everything that billing code reaches the outside world through. */
export interface Context {
  db: Database;
  /** The connections under `db`. */
  pool: Pool;
  settings: Settings;
  gateways: Partial<Record<GatewayId, Gateway>>;
  /** Null while invoices are not signed. */
  taxSigner: TaxSigner | null;
  printer: Printer;
  log: Logger;
  /** Real time. An organization's billing time may differ: see its test clock. */
  now(): Date;
  /** For the demo's history: billing sends no mail, and leaves no step to the worker. */
  actsInThePast?: true;
}

/** Who did something, as the event log shows it. */
export type Actor =
  | { type: "user"; id: string; email: string }
  /** Whoever holds a pay link. `createdBy` is the user who made it, or null for one in a mail. */
  | { type: "pay_link"; id: string; createdBy: string | null }
  | { type: "operator" }
  | { type: "gateway" }
  | { type: "system" };

/** Someone acting on one organization, already allowed to. */
export interface Caller {
  organizationId: string;
  actor: Actor;
  /** The real time at which the request arrived. */
  receivedAt?: Date;
  /** The network that it came from. */
  clientAddress?: string;
  /** The idempotency key that this request holds. */
  claim?: { id: string; holder: string };
}

export const asOperator = (organizationId: string): Caller => ({
  organizationId,
  actor: { type: "operator" },
});

export const findGateway = (ctx: Context, currency: Currency): Gateway | undefined =>
  Object.values(ctx.gateways).find((gateway) => gateway.currency === currency);

/** The gateway that takes new payments in a currency. */
export function gatewayFor(ctx: Context, currency: Currency): Gateway {
  const gateway = findGateway(ctx, currency);
  if (gateway) return gateway;
  throw new Refusal(
    "gateway_error",
    `Payments in ${currency} are not set up. Ask the operator to add that gateway's keys.`,
  );
}

/** The gateway that a payment names, whichever takes new ones by now. */
export function gatewayOf(ctx: Context, payment: { gateway: GatewayId | null }): Gateway {
  const gateway = payment.gateway && ctx.gateways[payment.gateway];
  if (gateway) return gateway;
  throw new Refusal(
    "gateway_error",
    payment.gateway
      ? `This payment's gateway, ${payment.gateway}, is not set up. Ask the operator to add its keys.`
      : "The gateway took no money for this payment.",
  );
}
