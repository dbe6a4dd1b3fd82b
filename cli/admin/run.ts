import type { Context } from "@/lib/context";
import { createLogger } from "@/lib/platform/log";
import { createContext } from "@/lib/runtime";
import { loadVariables, withServices } from "../services";

/**
 * Gives an action its context, and prints what it returns: text as it is, anything else as one line
 * of JSON. To fail, throw a Refusal or set `process.exitCode`.
 */
export type Run = (
  action: (ctx: Context) => Promise<unknown>,
  options?: { anyKey: boolean },
) => Promise<void>;

const asJson = (value: unknown): string =>
  JSON.stringify(value, (_key, part: unknown) => (typeof part === "bigint" ? Number(part) : part));

export const run: Run = (action, options) =>
  withServices(loadVariables(), options?.anyKey ? "rotation" : "admin", async (settings) => {
    const ctx = createContext(settings, createLogger(settings.logLevel, process.stderr));
    try {
      const result = await action(ctx);
      if (result !== undefined) console.log(typeof result === "string" ? result : asJson(result));
    } finally {
      await ctx.close();
    }
  });
