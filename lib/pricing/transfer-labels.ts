/** The method that a transfer's payment and invoice show. Stored ones are read by `channelOf`. */
export const TRANSFER_LABELS = {
  paybill: "M-Pesa Paybill",
  bank: "Bank transfer",
  cheque: "Cheque",
  withholding: "Withholding tax",
};

type Channel = keyof typeof TRANSFER_LABELS;

/** Undefined for a card, a prompt or any other method that is not a transfer. */
export const channelOf = (methodLabel: string | null): Channel | undefined =>
  (Object.keys(TRANSFER_LABELS) as Channel[]).find((each) => TRANSFER_LABELS[each] === methodLabel);
