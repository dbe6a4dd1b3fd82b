import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { ChoiceSwitch, type Option } from "@/components/ui/choice";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { QuoteView } from "@/lib/contract/bills";
import { youNowHave } from "@/lib/pricing/catalog";
import { useBilling } from "../context";
import { PayForm } from "../pay/pay-form";
import { usePay } from "../pay/use-pay";
import type { BillTask, PayCall } from "../task";
import { BillSummary } from "./bill-summary";
import { CouponField } from "./coupon-field";
import { fieldsOf, useQuote } from "./use-quote";
import { effectOf, endedCoupon, isScheduled, titleOf } from "./wording";

type When = "now" | "period_end";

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
  const { quote, error, isFetching, refetch, coupon } = useQuote(bill);
  const ended = quote && endedCoupon(quote, subscription);
  // An organization holds one coupon at a time, and a new one goes with a bill that is paid now.
  const takesCoupon = quote && (coupon.typed !== "" || !(isScheduled(bill) || quote.coupon));
  const pay = usePay();

  function checkOut(how: PayCall["body"], amount: number): void {
    if (!quote || isFetching) return;
    // Someone who typed a code expects the lower price, and sees it before paying.
    if (takesCoupon && coupon.untried) return coupon.apply();
    const named = fieldsOf({ ...bill, coupon: coupon.applied });
    const body = { ...named, ...how, billId: quote.billId, expectedAmount: amount };
    const done = isScheduled(bill)
      ? `Your plan changes on ${date(quote.periodStart)}.`
      : youNowHave(quote);
    pay.mutate(
      { path: "/v1/billing/checkout", body, amount, done },
      { onError: ({ code }) => void (/_changed$|^invalid_coupon$/.test(code) && refetch()) },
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
        isBill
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
        {ended && (
          <Notice tone="warn" title={`This ends your coupon ${ended.code}`}>
            It gives {ended.description}, but not on this choice. You cannot use it again.
          </Notice>
        )}
        {takesCoupon && <CouponField coupon={coupon} />}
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
