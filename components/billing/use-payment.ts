import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useEffect } from "react";
import { apiData } from "@/components/api";
import type { PaymentView } from "@/lib/contract/payments";
import { useBilling } from "./context";

// The API asks the gateway at most every two seconds. After a few minutes, nobody is watching.
const POLL = { eagerMs: 2100, eagerTimes: 100, patientMs: 15_000 };

/** Follows a payment until it has an outcome, and then brings the page up to date. */
export function usePayment(reference: string): UseQueryResult<PaymentView> {
  const { organizationId, payments, refresh } = useBilling();
  const path = `/v1/billing/payments/${encodeURIComponent(reference)}`;
  const query = useQuery({
    queryKey: ["payment", organizationId, reference],
    queryFn: ({ signal }) => apiData<PaymentView>(path, { organizationId, signal }),
    // After a reload, a waiting prompt shows at once from what the page arrived with.
    placeholderData: payments.find((one) => one.reference === reference && one.promptExpiresAt),
    refetchInterval({ state: { data, error, dataUpdateCount } }) {
      if ((data && data.status !== "pending") || error?.code === "not_found") return false;
      return dataUpdateCount < POLL.eagerTimes ? POLL.eagerMs : POLL.patientMs;
    },
  });
  const status = query.data?.status;
  useEffect(() => {
    if (status) void refresh();
  }, [status, refresh]);
  return query;
}
