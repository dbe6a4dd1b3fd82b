import { z } from "zod";
import { found, Refusal } from "../core/refusal";
import { decide } from "../digitax/kra";
import type { TaxSale } from "../digitax/records";
import { taxSummary } from "../digitax/views";
import type { World } from "../world";
import { command } from "./command";

/** The app adds a suffix to its own number, so the start of one is enough: `INV-000001`. */
const numbered = (world: World, start = ""): TaxSale[] =>
  world.taxSales.rows.filter(({ number }) => number.startsWith(start));

export const taxCommands = {
  /** Decides one sale or credit note that is stalled. */
  decideSale: command(
    z.strictObject({
      number: z.string().min(1),
      status: z.enum(["COMPLETED", "FAILED", "SUBMITTED"]).default("COMPLETED"),
      message: z.string().optional(),
    }),
    (world, { number, status, message }) => {
      const sale = found(numbered(world, number).at(-1), `sale numbered ${number}`);
      if (sale.status === "COMPLETED" || sale.status === "FAILED") {
        throw new Refusal(409, `${sale.number} is ${sale.status} already.`);
      }
      return decide(world, sale, status, message);
    },
  ),

  listSales: command(z.strictObject({ number: z.string().optional() }), (world, { number }) =>
    numbered(world, number).map((sale) => ({ ...sale, tax: taxSummary(world, sale) })),
  ),
};
