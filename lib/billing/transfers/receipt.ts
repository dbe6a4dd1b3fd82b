import type { Context } from "@/lib/context";
import type { TransferChannel } from "@/lib/platform/db/generated/enums";
import { invalidField, noSuchOrganization, Refusal } from "@/lib/platform/errors";
import type { Minor } from "@/lib/pricing/money";

/** Pushed money, as a callback, Pull, a statement or the seller's staff reports it. */
export interface Receipt {
  /** M-Pesa's code, the bank's reference, or a cheque's or certificate's number. */
  receipt: string;
  channel: TransferChannel;
  amount: Minor;
  paidAt: Date;
  /** As the payer typed it. */
  account?: string | null;
  payer?: string | null;
  /** Whose it is, when a person says so. */
  organizationId?: string;
}

/** A receipt's one spelling. */
export const tidyReceipt = (written: string): string =>
  written
    .normalize("NFKC")
    .replace(/[\s\p{C}]/gu, "")
    .toUpperCase();

export async function requireKenyan(ctx: Context, id: string): Promise<void> {
  const found = await ctx.db.organization.findUnique({ where: { id }, select: { currency: true } });
  if (!found) throw noSuchOrganization(id);
  if (found.currency === "KES") return;
  throw invalidField("organizationId", `It pays in ${found.currency}, and transfers are in KES.`);
}

export const unknownReceipt = (receipt: string): Refusal =>
  new Refusal("not_found", `No transfer has the receipt ${receipt}.`);
