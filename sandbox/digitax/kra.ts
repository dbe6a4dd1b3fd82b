import { randomInt } from "node:crypto";
import type { World } from "../world";
import type { TaxSale } from "./records";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
/** KRA's count and DigiTax's can differ, so here they always do. */
const RECEIPT_OFFSET = 100;

const code = (length: number): string =>
  Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");

/** What KRA makes of a sale that was waiting for it. */
export function decide(
  world: World,
  sale: TaxSale,
  outcome: Exclude<TaxSale["status"], "PENDING">,
  refusal = "The sandbox was told to refuse this.",
): TaxSale {
  if (outcome !== "COMPLETED") {
    const why = outcome === "FAILED" ? refusal : undefined;
    return world.taxSales.save(sale, { status: outcome, refusal: why });
  }
  const signed = {
    at: world.clock.now(),
    receiptNumber: sale.invoiceNumber + RECEIPT_OFFSET,
    signature: code(16),
    internalData: code(26),
  };
  return world.taxSales.save(sale, { status: outcome, signed });
}

/** Every sale starts as pending. Unless KRA is stalled, it is decided by the time that it is read. */
export function currentSale(world: World, sale: TaxSale): TaxSale {
  const { taxSigning, unknownPins } = world.settings;
  if (sale.status !== "PENDING" || taxSigning === "stall") return sale;
  if (sale.customerPin && unknownPins.includes(sale.customerPin)) {
    return decide(world, sale, "FAILED", "The customer PIN is not registered.");
  }
  if ((sale.customerName?.length ?? 0) > 60) {
    return decide(world, sale, "FAILED", "The customer name is longer than 60 characters.");
  }
  return decide(world, sale, taxSigning === "refuse" ? "FAILED" : "COMPLETED");
}
