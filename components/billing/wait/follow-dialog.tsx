import { type ReactNode, useEffect } from "react";
import { orgHref } from "@/components/org-href";
import { Button, buttonClass } from "@/components/ui/button";
import { ButtonLink } from "@/components/ui/button-link";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { PaymentView } from "@/lib/contract/payments";
import { useBilling } from "../context";
import { PayError } from "../pay/pay-parts";
import { forgetIntent } from "../pay/send-once";
import { type Paying, usePay } from "../pay/use-pay";
import { SellerContact } from "../seller-contact";
import type { FollowTask } from "../task";
import { OrderSteps } from "../transfer/order-steps";
import { ProFormaLink } from "../transfer/pro-forma-link";
import { missedItsChange, whatItBought } from "./bought";
import { pollProblem } from "./poll";
import { Particulars, Progress, useSecondsUntil } from "./progress";
import { PromptHelp } from "./prompt-help";
import { lastForm, retryOf } from "./retry";
import { standingOf } from "./standing";
import { usePayment } from "./use-payment";

/** One payment, from waiting to paid or failed. Only the API's word counts here. */
export function FollowDialog({ task }: { task: FollowTask }): ReactNode {
  const { organizationId, seller, close } = useBilling();
  const { data: payment, error } = usePayment(task.reference);
  const resend = usePay();
  const secondsLeft = useSecondsUntil(payment?.promptExpiresAt);
  const standing = payment && {
    ...standingOf(payment, secondsLeft > 0, task.cameBack),
    ...whatItBought(payment),
  };
  const settled = payment !== undefined && payment.status !== "pending";
  useEffect(() => {
    if (settled) forgetIntent(organizationId);
  }, [settled, organizationId]);

  return (
    <Dialog title={payment?.flow === "prompt" ? "M-Pesa payment" : "Payment"} onClose={close}>
      <Progress standing={standing} secondsLeft={secondsLeft} />
      {!payment && !error && <Skeleton label="Checking the payment" rows={6} />}
      <div className="mt-5 space-y-4">
        {payment && <Figures payment={payment} task={task} />}
        {payment?.flow === "transfer" && !settled && <OrderSteps amount={payment.amount} />}
        {resend.error && !settled && <PayError error={resend.error} />}
        {error && !settled && (
          <Notice tone="warn">
            {error.code === "not_found"
              ? "None of your organizations has a payment with that reference."
              : pollProblem(error)}
          </Notice>
        )}
        {payment?.status === "failed" && <SellerContact seller={seller} />}
      </div>
      <DialogActions>
        <NextSteps payment={payment} task={task} resend={resend} />
      </DialogActions>
    </Dialog>
  );
}

function Figures({ payment, task }: { payment: PaymentView; task: FollowTask }): ReactNode {
  const { organizationName, methods, sandboxUrl, money } = useBilling();
  const { amount, creditApplied, status } = payment;
  const { intendedAmount = amount } = task;
  const usual = methods.find(({ isDefault }) => isDefault);
  return (
    <>
      {amount !== intendedAmount && (
        <Notice tone="warn">
          This payment of {money(amount)} had already begun, so we did not start another.
        </Notice>
      )}
      <Particulars
        payment={payment}
        sandboxUrl={sandboxUrl}
        rows={[
          ["From credit", creditApplied > 0 && money(creditApplied)],
          ["For", payment.description],
          ["Organization", organizationName],
          ["Method", payment.method],
          ["Renewals go to", status === "paid" && payment.flow !== "transfer" && usual?.label],
        ]}
      />
    </>
  );
}

interface NextStepsProps {
  payment?: PaymentView;
  task: FollowTask;
  resend: Paying;
}

function NextSteps({ payment, task, resend }: NextStepsProps): ReactNode {
  const { organizationId, methods, open, close } = useBilling();
  const leave = <Button onClick={close}>Back to billing</Button>;
  if (!payment) return leave;
  const { reference, status, flow, checkoutUrl } = payment;
  const retry = (replaces?: string): void =>
    open(retryOf(payment, methods, lastForm(organizationId), replaces));

  if (status === "pending" && flow === "prompt") {
    const { call } = task;
    // A prompt that began elsewhere goes through the form, which shows what is due now.
    const sendAgain = (): void =>
      call
        ? resend.mutate({ ...call, body: { ...call.body, replaces: reference } })
        : retry(reference);
    return (
      <PromptHelp
        onWrongNumber={() => retry(reference)}
        onSendAgain={sendAgain}
        sending={resend.busy}
      />
    );
  }
  if (status === "pending" && flow === "transfer") {
    const href = orgHref(`/v1/billing/payments/${reference}/pro-forma`, organizationId);
    return (
      <>
        {leave}
        <ProFormaLink href={href} />
      </>
    );
  }
  if (status === "pending") {
    if (!checkoutUrl) return leave;
    const isCheckout = flow === "checkout";
    const another = <Button onClick={() => retry()}>Pay another way</Button>;
    return (
      <>
        {isCheckout && task.cameBack ? another : leave}
        <a href={checkoutUrl} className={buttonClass({ variant: "primary" })}>
          {isCheckout ? "Return to checkout" : "Confirm with your bank"}
        </a>
      </>
    );
  }
  // A mismatch means that money did move, and the operator has been told.
  if (payment.failureCode === "mismatch") return leave;
  if (status === "failed" || missedItsChange(payment)) {
    return (
      <>
        {leave}
        <Button variant="primary" onClick={() => retry()}>
          {status === "failed" ? "Try again" : "Finish the change"}
        </Button>
      </>
    );
  }
  return (
    <>
      <ButtonLink href={orgHref(`/billing/payments/${reference}`, organizationId)}>
        View receipt
      </ButtonLink>
      <Button variant="primary" onClick={close}>
        Done
      </Button>
    </>
  );
}
