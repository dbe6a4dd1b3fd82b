import { formatFor } from "@/components/format";
import type { Clue, TransferView } from "@/lib/contract/operator/transfers";

export const shillings = formatFor("KES").money;

export const CHANNELS: Record<TransferView["channel"], string> = {
  paybill: "Paybill",
  bank: "Bank transfer",
  cheque: "Cheque",
  withholding: "Withholding certificate",
};

const CLUES: Record<Clue, string> = {
  account: "nearly its account number",
  invoice: "its invoice was named",
  earlier: "paid this way before",
  order: "its order awaits this amount",
  phone: "its M-Pesa number fits",
  name: "a similar name",
};

export const describeClues = (clues: Clue[]): string =>
  clues
    .map((clue) => CLUES[clue])
    .join(", ")
    .replace(/^./, (first) => first.toUpperCase());
