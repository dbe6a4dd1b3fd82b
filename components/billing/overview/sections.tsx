import type { ReactNode } from "react";
import { PaymentRows } from "@/components/history/payment-rows";
import { orgHref } from "@/components/org-href";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Facts } from "@/components/ui/figures";
import { TAX_PIN_NAMES } from "@/lib/pricing/tax-pin";
import { useBilling } from "../context";
import { MethodsCard } from "../methods/methods-card";
import { OrderNotice } from "../transfer/order-notice";
import { PaybillCard } from "../transfer/paybill-card";
import { BalanceCard } from "./balance-card";
import { NextChargeCard } from "./next-charge-card";
import { OpenPayment } from "./open-payment";
import { PlanCard } from "./plan-card";
import { PriceChangeNotice } from "./price-change-notice";
import { SpendingCard } from "./spending-card";
import { ScheduledChangeNotice, StateNotice } from "./state-notice";
import { TestClockCard } from "./test-clock-card";

/** `following` is the payment that a dialog already shows. */
export function OverviewSections({ following }: { following: string | null }): ReactNode {
  const { subscription, payments, spending, hasTestClock, paybill } = useBilling();
  const { currency, creditBalance, nextCharge, openPayments } = subscription;
  // Maya keeps no methods and takes no top-ups, but a change can still leave credit.
  const paystack = currency === "KES";
  // While a bill is being paid, its notice is the one place that gives an amount or an action.
  const payingBill = openPayments.some(
    (open) => payments.find(({ reference }) => reference === open)?.plan !== null,
  );
  return (
    <div className="space-y-4">
      {openPayments
        .filter((reference) => reference !== following)
        .map((reference) => (
          <OpenPayment key={reference} reference={reference} />
        ))}
      {paybill?.order && <OrderNotice order={paybill.order} />}
      <StateNotice payingBill={payingBill} />
      <PlanCard />
      <ScheduledChangeNotice />
      <PriceChangeNotice />
      <div className="grid gap-4 md:grid-cols-2 md:*:last:odd:col-span-2">
        {nextCharge && !payingBill && <NextChargeCard charge={nextCharge} />}
        {paystack && <MethodsCard />}
        {paybill && <PaybillCard paybill={paybill} />}
        {(paystack || creditBalance > 0) && <BalanceCard />}
        {spending.total > 0 && <SpendingCard />}
        <RecentPayments />
        <DetailsCard />
      </div>
      {hasTestClock && <TestClockCard />}
      {paystack && <SomethingElse />}
    </div>
  );
}

/** Kept far from the buttons that pay for the plan, so that nobody takes it for one of them. */
function SomethingElse(): ReactNode {
  const { open } = useBilling();
  return (
    <p className="pt-2 text-center text-sm text-muted">
      Asked to pay for a service outside your plan?{" "}
      <button type="button" className="link" onClick={() => open({ kind: "one_off" })}>
        Pay for something else
      </button>
    </p>
  );
}

function RecentPayments(): ReactNode {
  const { payments, organizationId } = useBilling();
  const href = orgHref("/billing/payments", organizationId);
  const all = (
    <ButtonLink href={href} variant="quiet" size="small" className="-mr-3">
      All payments
    </ButtonLink>
  );
  return (
    <Card title="Recent payments" action={payments.length > 0 && all}>
      {payments.length > 0 ? (
        <PaymentRows payments={payments} organizationId={organizationId} />
      ) : (
        <EmptyState icon="receipt" title="No payments yet">
          Each one will be here, with its invoice.
        </EmptyState>
      )}
    </Card>
  );
}

function DetailsCard(): ReactNode {
  const { details, organizationId, organizationName, subscription } = useBilling();
  const href = orgHref("/billing/details", organizationId);
  const edit = (
    <ButtonLink href={href} variant="quiet" size="small" className="-mr-3">
      Edit details
    </ButtonLink>
  );
  return (
    <Card title="Billing details" action={edit}>
      <Facts
        rows={[
          ["Invoices to", details.legalName ?? organizationName],
          ["Address", details.address ?? "Not given"],
          ["Mail goes to", details.billingEmail ?? "The owners"],
          ["Copies to", details.copyEmails.join("\n")],
          [TAX_PIN_NAMES[subscription.currency], details.taxPin ?? "Not given"],
        ]}
      />
    </Card>
  );
}
