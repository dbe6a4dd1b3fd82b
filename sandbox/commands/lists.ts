import { z } from "zod";
import { gateways, operations, services } from "../core/operations";
import { emailAddress, matches } from "../core/values";
import type { MayaPayment } from "../maya/records";
import type { Transaction } from "../paystack/records";
import type { World } from "../world";
import { command } from "./command";
import { isMaya, refundsOf, summarize, upToDate } from "./summaries";

const filter = z.strictObject({
  gateway: z.enum(gateways).optional(),
  reference: z.string().optional(),
  email: emailAddress.optional(),
});

function select(world: World, input: z.output<typeof filter>): (Transaction | MayaPayment)[] {
  const { gateway, reference, email } = input;
  const { transactions, mayaPayments } = world;
  let rows: (Transaction | MayaPayment | undefined)[];
  if (reference)
    rows = [transactions.get(reference), ...mayaPayments.where("reference", reference)];
  else if (email)
    rows = [...transactions.where("email", email), ...mayaPayments.where("email", email)];
  else rows = [...transactions.rows, ...mayaPayments.rows];
  return rows
    .filter((row) => row !== undefined)
    .filter(
      (row) =>
        (!email || row.email === email) && (!gateway || isMaya(row) === (gateway === "maya")),
    )
    .map((row) => upToDate(world, row));
}

/** Every list is oldest first. */
export const listCommands = {
  listTransactions: command(
    filter.extend({
      status: z.string().optional(),
      kind: z.enum(["checkout", "prompt", "saved_card"]).optional(),
    }),
    (world, { status, kind, ...input }) =>
      select(world, input)
        .map((row) => summarize(world, row))
        .filter((row) => matches(row, { status, kind })),
  ),

  listRefunds: command(filter, (world, input) =>
    select(world, input).flatMap((row) => refundsOf(world, row)),
  ),

  listDisputes: command(filter, (world, input) =>
    select(world, input).flatMap((row) => world.disputes.where("reference", row.reference)),
  ),

  listCalls: command(
    filter.extend({
      gateway: z.enum(services).optional(),
      operation: z.enum(operations).optional(),
    }),
    (world, input) => world.traffic.calls.list().filter((call) => matches(call, input)),
  ),

  listMails: command(
    z.strictObject({
      to: emailAddress.optional(),
      limit: z.coerce.number<number>().int().positive().default(200),
    }),
    (world, { to, limit }) => world.inbox.list(to, limit),
  ),

  /** Totals since the start, which the bounded lists cannot give. */
  listCounts: command(z.strictObject({}), (world) => ({
    calls: world.traffic.counts,
    throttled: world.traffic.throttled,
    transactions: world.transactions.rows.length + world.mayaPayments.rows.length,
    mails: world.inbox.received,
  })),
};
