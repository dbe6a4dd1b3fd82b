import type { Context } from "@/lib/context";
import type { Daraja } from "@/lib/gateways/daraja/http";

/** Null until the Paybill and the app's keys are set. */
export function darajaOf({ db, settings, now }: Context): Daraja | null {
  const { daraja, shortCode } = settings.transfers ?? {};
  if (!daraja || !shortCode) return null;
  const { encryptionKey, gatewayTimeoutMs: timeoutMs } = settings;
  return { ...daraja, shortCode, db, encryptionKey, timeoutMs, now };
}
