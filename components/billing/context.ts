import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import { createContext, useContext } from "react";
import { api, type ApiError, type ApiOptions } from "@/components/api";
import type { Format } from "@/components/format";
import type { MessageReply } from "@/lib/contract/fields";
import type { Overview } from "./overview/load";
import type { Seller } from "./seller-contact";
import type { Task } from "./task";
import type { Catalog } from "@/lib/billing/catalog/read";

/** What stays the same for as long as the page is open. */
export interface BillingSetup {
  organizationId: string;
  organizationName: string;
  /** Null where M-Pesa is not offered. */
  mpesaCap: number | null;
  /** With only the plans that this organization may choose. */
  catalog: Catalog;
  sandboxUrl: string | null;
  hasTestClock: boolean;
  seller: Seller;
  /** Whether more than a card check had been paid when the page opened. */
  hasPaid: boolean;
}

export interface Billing extends BillingSetup, Overview, Format {
  open(task: Task): void;
  close(): void;
  refresh(): Promise<unknown>;
  /** Shows a short message, and has screen readers say it. */
  announce(message: string): void;
}

export const BillingContext = createContext<Billing | null>(null);

export function useBilling(): Billing {
  const billing = useContext(BillingContext);
  if (!billing) throw new Error("useBilling needs a BillingPage around it.");
  return billing;
}

export interface Command extends Pick<ApiOptions, "method" | "body"> {
  path: string;
  /** What to announce afterwards. Without it, the API's own message. */
  done?: string;
}

/**
 * A request that charges nothing by itself, after which the page is brought up to date. One that
 * is sent from a dialog closes it.
 */
export function useCommand(from?: "dialog"): UseMutationResult<MessageReply, ApiError, Command> {
  const { organizationId, refresh, close, announce } = useBilling();
  return useMutation({
    mutationFn: ({ path, method = "POST", body }) =>
      api<MessageReply>(path, { method, body, organizationId }),
    async onSettled(reply, _error, { done }) {
      await refresh();
      if (!reply) return;
      if (from) close();
      announce(done ?? reply.message);
    },
  });
}
