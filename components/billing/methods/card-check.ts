import { minimumCharge, toMajor } from "@/lib/pricing/money";

/** What adding a card charges, in shillings: the least that the gateway takes. */
export const CARD_CHECK = toMajor(minimumCharge("KES"));
