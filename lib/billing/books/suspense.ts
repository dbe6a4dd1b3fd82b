import type { Write } from "@/lib/platform/db/writes";
import type { Minor } from "@/lib/pricing/money";
import { insertPostings } from "./ledger";

/** Puts pushed money that is nobody's yet into suspense. A negative amount takes it out again. */
export function postSuspense(
  moves: readonly { receipt: string; amount: Minor }[],
  now: Date,
): Write {
  const postings = moves.map(({ receipt, amount }) => ({
    kind: "unmatched" as const,
    description: `Receipt ${receipt} ${amount > 0 ? "is unmatched" : "left suspense"}`,
    legs: { gateway: amount, suspense: -amount },
  }));
  return insertPostings({ id: null, currency: "KES" }, postings, now);
}
