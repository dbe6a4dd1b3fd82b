import { useEffect, useState } from "react";
import { apiData, type ApiError } from "@/components/api";
import type { LinkPaymentView } from "@/lib/contract/bills";
import { pollInterval } from "../wait/poll";

export const fetchLinkPayment = (reference: string): Promise<LinkPaymentView> =>
  apiData(`/v1/pay-link-payments/${encodeURIComponent(reference)}`);

interface Watched {
  data?: LinkPaymentView;
  error?: ApiError;
}

/** Asks about a payment until it is paid or has failed. React Query would not fit the page's budget. */
export function useLinkPayment(reference: string): Watched {
  const [watched, setWatched] = useState<Watched>({});
  useEffect(() => {
    let timer: number | undefined;
    let stopped = false;
    async function ask(last: Watched, times: number): Promise<void> {
      const now: Watched = await fetchLinkPayment(reference).then(
        (data) => ({ data }),
        (error: ApiError) => ({ data: last.data, error }),
      );
      if (stopped) return;
      setWatched(now);
      const waitMs = pollInterval(now, times);
      if (waitMs) timer = window.setTimeout(() => void ask(now, times + 1), waitMs);
    }
    void ask({}, 1);
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [reference]);
  return watched;
}
