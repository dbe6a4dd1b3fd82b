import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { apiData } from "@/components/api";
import { Button } from "@/components/ui/button";
import { ChoiceSwitch, type Option } from "@/components/ui/choice";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { BillRequest, QuoteView } from "@/lib/contract/bills";
import { useBilling } from "../context";
import { PayForm } from "../pay/pay-form";
import { usePay } from "../pay/use-pay";
import type { BillTask, PayCall } from "../task";
import { BillSummary } from "./bill-summary";
import { effectOf, isScheduled, titleOf, youNowHave } from "./wording";

type When = "now" | "period_end";

/** A bill, as both the quote and the checkout name it. */
function fieldsOf(bill: BillRequest): Record<string, string> {
  if (bill.for === "renewal") return { for: bill.for };
  const { plan, seats, cycle } = bill.terms;
  const when = isScheduled(bill) ? "period_end" : "now";
  return { for: bill.for, plan, seats: String(seats), billingCycle: cycle, when };
}

function useQuote(bill: BillRequest): UseQueryResult<QuoteView> {
  const { organizationId } = useBilling();
  const path = `/v1/billing/quote?${new URLSearchParams(fieldsOf(bill))}`;
  return useQuery({
    queryKey: [path, organizationId],
    queryFn: ({ signal }) => apiData<QuoteView>(path, { organizationId, signal }),
    // After a lost answer, a fresh quote could be for the next period, and pressing again pay that.
    staleTime: Infinity,
    gcTime: 0,
  });
}

function actionFor({ amountDue, creditApplied, for: kind }: QuoteView): string | undefined {
  if (amountDue > 0) return undefined;
  if (creditApplied > 0) return "Pay from credit";
  return kind === "change" ? "Confirm change" : "Confirm";
}

/** A purchase, a change or a renewal, paid in any way. */
export function BillDialog({ task }: { task: BillTask }): ReactNode {
  const { subscription, organizationName, date, open, close } = useBilling();
  const { paidThrough, status } = subscription;
  const [when, setWhen] = useState<When>("now");
  const bill = task.bill.for === "change" ? { ...task.bill, when } : task.bill;
  const { data, error, isFetching, refetch } = useQuote(bill);
  // A figure that could not be confirmed is not shown, even if it was a moment ago.
  const quote = error ? undefined : data;
  const pay = usePay();

  function checkOut(how: PayCall["body"], amount: number): void {
    if (!quote || isFetching) return;
    const body = { ...fieldsOf(bill), ...how, billId: quote.billId, expectedAmount: amount };
    const done = isScheduled(bill)
      ? `Your plan changes on ${date(quote.periodStart)}.`
      : youNowHave(quote.planName, quote.seats);
    pay.mutate(
      { path: "/v1/billing/checkout", body, amount, done },
      { onError: ({ code }) => void (code.endsWith("_changed") && refetch()) },
    );
  }

  const times: Option<When>[] = [
    { value: "now", label: "Now" },
    { value: "period_end", label: paidThrough ? `On ${date(paidThrough)}` : "Later" },
  ];
  const retry = (
    <Button size="small" busy={isFetching} onClick={() => refetch()}>
      Try again
    </Button>
  );
  return (
    <Dialog title={titleOf(bill, subscription)} onClose={close}>
      <PayForm
        amount={quote?.amountDue ?? null}
        action={quote && actionFor(quote)}
        disabled={!quote}
        offersDefault
        choice={task.choice}
        back={task.back}
        pay={pay}
        onPay={checkOut}
      >
        {bill.for === "change" && (
          <ChoiceSwitch legend="When" options={times} value={when} onChange={setWhen} />
        )}
        {!quote && !error && <Skeleton label="Working out the price" rows={6} />}
        {error && (
          <Notice tone="bad" title="We could not work out the price" action={retry}>
            {error.message}
          </Notice>
        )}
        {quote && (
          <BillSummary quote={quote}>
            For {organizationName}. {effectOf(bill, quote, subscription)}
          </BillSummary>
        )}
        {bill.for === "renewal" && status === "suspended" && (
          <button
            type="button"
            className="link py-1 text-sm"
            onClick={() => open({ kind: "share_link" })}
          >
            Ask someone else to pay
          </button>
        )}
      </PayForm>
    </Dialog>
  );
}
