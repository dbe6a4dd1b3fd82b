import type { SavedMethod } from "@/lib/billing/books/customer";
import { defaultMethodAt, unusableBecause } from "@/lib/billing/books/default-method";
import type { Snapshot } from "@/lib/billing/books/load";
import type { MethodView } from "@/lib/contract/methods";
import { methodLabel } from "./describe";

const DISPUTED =
  "A payment with this card was disputed, so renewals do not use it until you pay with it yourself.";

function problemWith(method: SavedMethod, { customer, now }: Snapshot): MethodView["problem"] {
  const cause = unusableBecause(method, now, customer.currency);
  if (cause === "expired") return { cause, reason: "This card has expired." };
  if (cause === "disputed") return { cause, reason: DISPUTED };
  const reason = method.blockedReason ?? method.lastFailure;
  return reason ? { cause: cause ?? "failing", reason } : null;
}

export function methodView(snapshot: Snapshot, method: SavedMethod): MethodView {
  return {
    id: method.id,
    channel: method.channel,
    cardType: method.brand,
    last4: method.last4,
    expMonth: method.expMonth,
    expYear: method.expYear,
    network: method.brand,
    phone: method.phone,
    label: methodLabel(method),
    isDefault: defaultMethodAt(snapshot.customer, snapshot.now)?.id === method.id,
    blockedReason: method.blockedReason,
    problem: problemWith(method, snapshot),
  };
}

/** Oldest first. */
export function listMethods(snapshot: Snapshot): MethodView[] {
  return snapshot.customer.methods
    .toSorted((a, b) => (a.id < b.id ? -1 : 1))
    .map((method) => methodView(snapshot, method));
}
