import type { Command } from "commander";
import { readCustomer } from "@/lib/billing/books/load";
import { grantCredit, takeBackCredit } from "@/lib/billing/credit/grant";
import { resendReceipt } from "@/lib/billing/notices/resend-receipt";
import { createPayLink } from "@/lib/billing/pay-links/create";
import { extendGrace } from "@/lib/billing/subscriptions/extend-grace";
import { subscriptionView } from "@/lib/billing/subscriptions/view";
import { asOperator } from "@/lib/context";
import { creditRequest, graceDays, searchField } from "@/lib/contract/operator/customers";
import { formatMoment } from "@/lib/pricing/calendar";
import { toMinor } from "@/lib/pricing/money";
import { listCustomers } from "@/lib/reports/customers/list";
import { lookUpPayment } from "@/lib/reports/history/look-up";
import { ORGANIZATION, parsedBy, pastedId } from "./arguments";
import { readOnly } from "./log";
import type { Run } from "./run";
import { describeStanding } from "./standing";

export function register(program: Command, run: Run): void {
  readOnly(program.command("find"))
    .description("find customers by a name, an address, a phone, a reference, a receipt or a card")
    .argument("<words...>", "what the caller reads out")
    .action((words: string[]) =>
      run(async (ctx) => {
        const search = parsedBy(searchField)(words.join(" "));
        const { data, paging } = await listCustomers(ctx, { search });
        const lines = data.map(({ id, name, status, match }) =>
          [
            id,
            JSON.stringify(name),
            status,
            match && `${match.by}: ${JSON.stringify(match.value)}`,
          ].join("  "),
        );
        return [...lines, `Shown: ${data.length} of ${paging.total}`].join("\n");
      }),
    );

  program
    .command("grant-credit")
    .description("grant credit, and tell the payer; it pays a past-due renewal that it covers")
    .argument(...ORGANIZATION)
    .requiredOption(
      "--amount <amount>",
      "in shillings or pesos",
      parsedBy(creditRequest.shape.amount),
    )
    .option("--note <text>", "the payer reads it", parsedBy(creditRequest.shape.note))
    .option("--take-back", "take back that much of the credit that was granted")
    .action((id: string, options: { amount: number; note?: string; takeBack?: true }) =>
      run(async (ctx) => {
        const order = { amount: toMinor(options.amount), note: options.note };
        await (options.takeBack ? takeBackCredit : grantCredit)(ctx, asOperator(id), order);
        return describeStanding(ctx, id);
      }),
    );

  program
    .command("extend-grace")
    .description("give more days to pay an unpaid renewal, and tell the payer")
    .argument(...ORGANIZATION)
    .requiredOption("--days <count>", "how many to add", parsedBy(graceDays))
    .action((id: string, { days }: { days: number }) =>
      run(async (ctx) => {
        await extendGrace(ctx, asOperator(id), days);
        const { graceEndsAt, currency } = subscriptionView(
          await readCustomer(ctx, id),
          ctx.settings.mpesaCap,
        );
        if (!graceEndsAt) return describeStanding(ctx, id);
        return `Access now lasts until ${formatMoment(new Date(graceEndsAt), currency)}.`;
      }),
    );

  program
    .command("pay-link")
    .description("make a link that pays the next renewal without signing in")
    .argument(...ORGANIZATION)
    .action((id: string) =>
      run(async (ctx) => createPayLink(ctx, await readCustomer(ctx, id), null)),
    );

  program
    .command("resend-receipt")
    .description("send a receipt again, to the addresses that billing mail goes to")
    .argument("<reference>", "the payment's reference or invoice number", pastedId)
    .action((key: string) =>
      run(async (ctx) => {
        await resendReceipt(ctx, await lookUpPayment(ctx, key));
        return "A copy of the receipt is queued.";
      }),
    );
}
