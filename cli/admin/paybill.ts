import { type Command, Option } from "commander";
import { darajaOf } from "@/lib/billing/transfers/daraja";
import { pullTransfers } from "@/lib/billing/transfers/pull";
import type { Context } from "@/lib/context";
import { forbiddenWordIn, registerCallbacks, registerPull } from "@/lib/gateways/daraja/register";
import { Failure } from "../failure";
import type { Run } from "./run";

const NEEDS_KEYS = "Set PAYBILL_SHORT_CODE, DARAJA_CONSUMER_KEY and DARAJA_CONSUMER_SECRET first.";
const ONCE =
  "In production Safaricom takes these addresses once. Changing APP_URL or PAYBILL_CALLBACK_SECRET afterwards needs two operators to delete them in its portal.";

interface Options {
  phone?: string;
  apiVersion: "v1" | "v2";
  yes?: boolean;
}

async function registerPaybill(ctx: Context, options: Options): Promise<string> {
  const { appUrl, mode, transfers } = ctx.settings;
  const daraja = darajaOf(ctx);
  if (!daraja) throw new Failure(NEEDS_KEYS);
  if (!transfers?.callbackSecret) {
    throw new Failure("Set PAYBILL_CALLBACK_SECRET first. Make one with: openssl rand -hex 24");
  }
  for (const [name, value] of [
    ["APP_URL", appUrl],
    ["PAYBILL_CALLBACK_SECRET", transfers.callbackSecret],
  ] as const) {
    const word = forbiddenWordIn(value);
    if (word)
      throw new Failure(`Safaricom refuses an address with "${word}" in it. Change ${name}.`);
  }
  const phone = options.phone?.replace(/[\s()+-]/g, "").replace(/^0/, "254");
  if (phone !== undefined && !/^254\d{9}$/.test(phone)) {
    throw new Failure("--phone must be a Kenyan mobile number, such as 0712345678.");
  }
  const shown = `${appUrl}/v1/webhooks/paybill/<secret>/confirmation`;
  if (mode === "live" && !options.yes) {
    throw new Failure(`${ONCE}\nTo send Paybill ${daraja.shortCode} to ${shown}, add --yes.`);
  }

  const base = `${appUrl}/v1/webhooks/paybill/${transfers.callbackSecret}`;
  const callbacks = await registerCallbacks(daraja, base, options.apiVersion);
  const done =
    callbacks === "registered"
      ? `Paybill ${daraja.shortCode} now confirms to ${shown}.\n${ONCE}`
      : `Paybill ${daraja.shortCode} already has addresses, which were NOT changed. Check them in Safaricom's portal.`;
  if (!phone) return `${done}\nTo turn Pull on, run this again with --phone.`;
  // Pull asks for an address, and whatever it may send there must book nothing.
  const pull = await registerPull(daraja, phone, `${base}/validation`).catch((error: Error) => {
    throw new Failure(`${done}\n${error.message}`);
  });
  return `${done}\n${pull === "registered" ? "Pull is on." : "Pull was already on."}`;
}

export function register(program: Command, run: Run): void {
  program
    .command("register-paybill")
    .description("tell Safaricom where to confirm Paybill payments; production allows it once")
    .option("--phone <number>", "the phone in the Paybill's records, to turn Pull on as well")
    .addOption(
      new Option("--api-version <version>", "v1 only if Safaricom tells you so")
        .choices(["v1", "v2"])
        .default("v2"),
    )
    .option("--yes", "go ahead in live mode")
    .action((options: Options) => run((ctx) => registerPaybill(ctx, options)));

  program
    .command("pull-paybill")
    .description("book the last two days' Paybill payments that were never confirmed")
    .action(() =>
      run(async (ctx) => {
        const report = await pullTransfers(ctx);
        if (!report) throw new Failure(NEEDS_KEYS);
        return `Booked: ${report.booked}\nUnmatched: ${report.unmatched}\nAlready known: ${report.duplicate}`;
      }),
    );
}
