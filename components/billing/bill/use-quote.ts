import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { useState } from "react";
import { apiData } from "@/components/api";
import type { BillRequest, QuoteView } from "@/lib/contract/bills";
import { useBilling } from "../context";
import { isScheduled } from "./wording";

/** A bill, as both the quote and the checkout name it. */
export function fieldsOf(bill: BillRequest): Record<string, string> {
  const always = { for: bill.for, ...(bill.coupon && { coupon: bill.coupon }) };
  if (bill.for === "renewal") return always;
  const { plan, seats, cycle } = bill.terms;
  const when = isScheduled(bill) ? "period_end" : "now";
  return { ...always, plan, seats: String(seats), billingCycle: cycle, when };
}

function useQuoteOf(bill: BillRequest, enabled = true): UseQueryResult<QuoteView> {
  const { organizationId } = useBilling();
  const path = `/v1/billing/quote?${new URLSearchParams(fieldsOf(bill))}`;
  return useQuery({
    queryKey: [path, organizationId],
    queryFn: ({ signal }) => apiData<QuoteView>(path, { organizationId, signal }),
    // After a lost answer, a fresh quote could be for the next period, and pressing again pay that.
    staleTime: Infinity,
    gcTime: 0,
    enabled,
    // Each wrong code counts as a guess, so only the payer asks again.
    ...(bill.coupon && { refetchOnWindowFocus: false, refetchOnReconnect: false }),
  });
}

export interface CouponEntry {
  typed: string;
  setTyped(typed: string): void;
  /** The code that the quote on show was given with. */
  applied?: string;
  /** Something is typed that has not been tried yet. */
  untried: boolean;
  checking: boolean;
  problem?: string;
  apply(): void;
  remove(): void;
}

type Quoting = Pick<UseQueryResult<QuoteView>, "error" | "isFetching"> & {
  quote?: QuoteView;
  coupon: CouponEntry;
  refetch(): void;
};

/** A bill's quote. While a typed coupon is checked, and if it is refused, it is the one without. */
export function useQuote(bill: BillRequest): Quoting {
  const [typed, setTyped] = useState(bill.coupon ?? "");
  const [code, setCode] = useState(typed);
  const plain = useQuoteOf({ ...bill, coupon: undefined });
  const discounted = useQuoteOf({ ...bill, coupon: code }, code !== "");
  const applied = code && discounted.isSuccess ? code : undefined;
  const { data, error } = applied ? discounted : plain;
  const untried = typed.trim() !== "" && typed.trim() !== code;
  const refusal = code && typed.trim() === code && !plain.error ? discounted.error : null;
  return {
    // A figure that could not be confirmed is not shown, even if it was a moment ago.
    quote: error ? undefined : data,
    error,
    isFetching: plain.isFetching || discounted.isFetching,
    refetch: () => void Promise.all([plain.refetch(), code && discounted.refetch()]),
    coupon: {
      typed,
      setTyped,
      applied,
      untried,
      checking: code !== "" && discounted.isFetching,
      problem: refusal ? (refusal.details.coupon ?? refusal.message) : undefined,
      apply: () => (refusal ? void discounted.refetch() : setCode(typed.trim())),
      remove() {
        setTyped("");
        setCode("");
      },
    },
  };
}
