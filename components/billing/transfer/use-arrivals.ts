import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { apiData } from "@/components/api";
import type { PaybillView } from "@/lib/contract/transfers";
import { useBilling } from "../context";

const POLL = { expectedMs: 3000, expectedTimes: 200, otherwiseMs: 30_000 };

/** Nothing on the page starts a transfer, so it asks whether one has come, and says so. */
export function useArrivals(paybill: PaybillView): void {
  const { organizationId, subscription, money, refresh, announce } = useBilling();
  const expected =
    paybill.order !== null || ["past_due", "suspended"].includes(subscription.status);
  const { data: news } = useQuery({
    queryKey: ["arrivals", organizationId],
    queryFn: ({ signal }) =>
      apiData<PaybillView>("/v1/billing/paybill", { organizationId, signal }),
    initialData: paybill,
    staleTime: POLL.expectedMs,
    gcTime: 0,
    select: ({ lastTransfer }) => lastTransfer,
    refetchInterval: ({ state }) =>
      expected && state.dataUpdateCount < POLL.expectedTimes ? POLL.expectedMs : POLL.otherwiseMs,
  });
  const fresh = news && news.receipt !== paybill.lastTransfer?.receipt;
  const message = fresh ? `We received ${money(news.amount)}. Receipt ${news.receipt}.` : null;
  useEffect(() => {
    if (!message) return;
    announce(message);
    void refresh();
  }, [message, announce, refresh]);
}
