import type { Logger } from "pino";
import type { Context } from "@/lib/context";
import { createGateways } from "@/lib/gateways";
import { createDigitax } from "@/lib/gateways/digitax";
import { closeMailServer } from "@/lib/messaging/mail/transport";
import { createDatabase } from "@/lib/platform/db/client";
import { createPool } from "@/lib/platform/db/pool";
import { createLogger } from "@/lib/platform/log";
import { createPrinter } from "@/lib/platform/printer";
import { readSettings, type Settings } from "@/lib/platform/settings";
import { shareGatewayLatency } from "@/lib/reports/metrics/gateway-latency";

export interface Runtime extends Context {
  close(): Promise<void>;
}

export function createContext(
  settings: Settings,
  log: Logger = createLogger(settings.logLevel),
): Runtime {
  const pool = createPool(settings.databaseUrl, settings.databasePoolSize, log);
  const db = createDatabase(pool);
  const printer = createPrinter(log);
  return {
    db,
    pool,
    settings,
    log,
    gateways: createGateways(settings),
    taxSigner: settings.digitax && createDigitax(settings.digitax, settings.gatewayTimeoutMs),
    printer,
    now: () => new Date(),
    async close() {
      closeMailServer(settings);
      await printer.close();
      await db.$disconnect();
      await pool.end();
    },
  };
}

// Next may load this module once per bundle, and again at every hot reload.
const shared = globalThis as { nyotaContext?: Runtime };

/** The one context of this process, made from its environment when first asked for. */
export function appContext(): Runtime {
  if (!shared.nyotaContext) {
    shared.nyotaContext = createContext(readSettings(process.env));
    shareGatewayLatency(shared.nyotaContext);
  }
  return shared.nyotaContext;
}
