import type { Books } from "@/lib/billing/books/books";
import type { Actor } from "@/lib/context";
import type { EventType } from "@/lib/contract/events";
import { subscriptionState } from "./view";

/** Records an event that carries the subscription as it now stands. */
export function announce(
  books: Books,
  type: Extract<EventType, `subscription.${string}`>,
  actor?: Actor,
): void {
  books.emit(type, subscriptionState(books.customer), actor);
}
