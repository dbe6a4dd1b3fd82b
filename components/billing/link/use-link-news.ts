import { useEffect } from "react";
import { apiData, type ApiError } from "@/components/api";
import type { LinkQuoteView } from "@/lib/contract/bills";

const POLL = { gapMs: 5000, times: 360 };

/** Calls `onNews` when money that was pushed has paid the link's bill, or part of it. */
export function useLinkNews(token: string, amountDue: number | null, onNews: () => void): void {
  useEffect(() => {
    if (amountDue === null) return;
    let times = 0;
    const timer = setInterval(() => {
      if (document.hidden) return;
      if (++times === POLL.times) clearInterval(timer);
      apiData<LinkQuoteView>(`/v1/pay-links/${encodeURIComponent(token)}`).then(
        (quote) => quote.amountDue !== amountDue && onNews(),
        (error: ApiError) => error.code === "pay_link_paid" && onNews(),
      );
    }, POLL.gapMs);
    return () => clearInterval(timer);
  }, [token, amountDue, onNews]);
}
