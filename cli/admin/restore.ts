import { type Command, InvalidArgumentError } from "commander";
import { rebookByReference, recover } from "@/lib/billing/reconciliation/restore/recover";
import { formatInvoiceNumber, type InvoiceNumber, readInvoiceNumber } from "@/lib/invoices/number";
import { pastedId } from "./arguments";
import { describeSweep } from "./books";
import type { Run } from "./run";

const numbered =
  (prefix: string) =>
  (typed: string): InvoiceNumber => {
    const given = pastedId(typed);
    const read = readInvoiceNumber(/^\d/.test(given) ? prefix + given : given);
    if (read && formatInvoiceNumber(read).startsWith(prefix)) return read;
    throw new InvalidArgumentError(`Give a number like ${prefix}-000123.`);
  };

interface Numbers {
  lastInvoice?: InvoiceNumber;
  lastCreditNote?: InvoiceNumber;
}

export function register(program: Command, run: Run): void {
  program
    .command("recover")
    .description("after a restore: book what the gateways took since the backup")
    .option("--last-invoice <number>", "the last one issued before the restore", numbered("INV"))
    .option("--last-credit-note <number>", "the same for credit notes; 0 for none", numbered("CN"))
    .action(({ lastInvoice, lastCreditNote }: Numbers) =>
      run(async (ctx) => {
        const report = await recover(ctx, [lastInvoice ?? [], lastCreditNote ?? []].flat());
        if (!report.finished || report.unchecked.length > 0) process.exitCode = 1;
        const counters = await ctx.db.invoiceCounter.findMany({ orderBy: { kind: "asc" } });
        const next = counters.map(({ kind, last }) =>
          formatInvoiceNumber({ kind, number: last + 1 }),
        );
        return [
          describeSweep(report),
          `Next numbers: ${next.join(" and ")}`,
          report.finished
            ? "The books have caught up."
            : "Not finished: a gateway cannot be asked, or a worker is at it. Renewals wait until it is.",
        ].join("\n");
      }),
    );

  program
    .command("rebook")
    .description("book one payment that a gateway has and the books lack")
    .argument("<reference>", "as its flag or the gateway's dashboard shows it", pastedId)
    .option("--org <id>", "whose it is, if its organization was lost or is not known", pastedId)
    .action((typed: string, { org }: { org?: string }) =>
      run(async (ctx) => {
        // Maya's dashboard shows a reference without its prefix.
        const reference = typed.startsWith("NI-") ? typed : `NI-${typed}`;
        const { organizationId, description, effect } = await rebookByReference(
          ctx,
          reference,
          org,
        );
        return { reference, organizationId, description, effect };
      }),
    );
}
