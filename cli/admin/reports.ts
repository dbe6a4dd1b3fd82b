import type { Command } from "commander";
import { formatCount, formatMoney } from "@/lib/pricing/money";
import { organizationReport, paymentReport } from "@/lib/reports/history/look-up";
import { readRevenue, type Revenue } from "@/lib/reports/revenue/current";
import { pastedId } from "./arguments";
import { readOnly } from "./log";
import type { Run } from "./run";

const indentedJson = (value: unknown): string => JSON.stringify(value, null, 2);

function describeRevenue({ currency, monthly, yearly, ending, counts }: Revenue): string {
  const rows: [string, string][] = [
    ["Monthly recurring revenue", formatMoney(monthly, currency)],
    ["  of which set to end", formatMoney(ending, currency)],
    ["Yearly recurring revenue", formatMoney(yearly, currency)],
    ...Object.entries(counts).map(([state, count]): [string, string] => [
      `Organizations: ${state.replace("_", " ")}`,
      formatCount(count),
    ]),
  ];
  const lines = rows.map(([label, value]) => `  ${label.padEnd(32)}${value.padStart(18)}`);
  return [currency, ...lines].join("\n");
}

export function register(program: Command, run: Run): void {
  readOnly(program.command("org"))
    .description("show an organization: its details, subscription, members and latest payments")
    .argument("<org>", "its id", pastedId)
    .action((id: string) => run(async (ctx) => indentedJson(await organizationReport(ctx, id))));

  readOnly(program.command("payment"))
    .description("find a payment, and show it with its invoices and refunds")
    .argument("<reference>", "its reference, invoice number, id, or id at the gateway", pastedId)
    .action((key: string) => run(async (ctx) => indentedJson(await paymentReport(ctx, key))));

  readOnly(program.command("revenue"))
    .description("print recurring revenue, and count organizations by state, for each currency")
    .action(() => run(async (ctx) => (await readRevenue(ctx)).map(describeRevenue).join("\n\n")));
}
