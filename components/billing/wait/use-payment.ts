import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import { apiData } from "@/components/api";
import type { PaymentView } from "@/lib/contract/payments";
import { useBilling } from "../context";
import { pollInterval } from "./poll";

/** Follows a payment until it has an outcome, and then brings the page up to date. */
export function usePayment(reference: string): UseQueryResult<PaymentView> {
  const { organizationId, payments, refresh } = useBilling();
  const path = `/v1/billing/payments/${encodeURIComponent(reference)}`;
  const query = useQuery({
    queryKey: ["payment", organizationId, reference],
    queryFn: ({ signal }) => apiData<PaymentView>(path, { organizationId, signal }),
    // After a reload, a waiting prompt shows at once from what the page arrived with.
    placeholderData: payments.find((one) => one.reference === reference && one.promptExpiresAt),
    refetchInterval: ({ state }) => pollInterval(state, state.dataUpdateCount),
  });
  const status = query.data?.status;
  useEffect(() => {
    if (status) void refresh();
  }, [status, refresh]);
  return query;
}
