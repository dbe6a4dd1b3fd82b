import type { Variables } from "./environment";

export type Mode = "sandbox" | "test" | "live";
export const MAYA_SANDBOX_URL = "https://pg-sandbox.paymaya.com";

export const isLoopback = (url: string): boolean =>
  /^(localhost|127\.\d+\.\d+\.\d+|\[::1\])$/.test(new URL(url).hostname);

export const isMayaSandbox = (url: string): boolean =>
  new URL(url).hostname === new URL(MAYA_SANDBOX_URL).hostname;

export const hasLivePaystack = (given: Variables): boolean =>
  given.PAYSTACK_SECRET_KEY?.startsWith("sk_live_") ?? false;

function hasLiveMaya({ MAYA_SECRET_KEY: key, MAYA_BASE_URL: url }: Variables): boolean {
  return key !== undefined && url !== undefined && !isMayaSandbox(url) && !isLoopback(url);
}

export function modeOf(given: Variables): Mode {
  if (hasLivePaystack(given) || hasLiveMaya(given)) return "live";
  const hasKeys = given.PAYSTACK_SECRET_KEY ?? given.MAYA_SECRET_KEY;
  return hasKeys && !given.SANDBOX_URL ? "test" : "sandbox";
}

/** The sandbox at a public https address: more likely a live server whose keys are missing. */
export const looksLikeProduction = ({ mode, appUrl }: { mode: Mode; appUrl: string }): boolean =>
  mode === "sandbox" && appUrl.startsWith("https://") && !isLoopback(appUrl);
