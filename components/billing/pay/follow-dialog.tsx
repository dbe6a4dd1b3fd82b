import { type ReactNode, useEffect, useState } from "react";
import { serverTime } from "@/components/api";
import { orgHref } from "@/components/org-href";
import { Button, buttonClass, ButtonLink } from "@/components/ui/button";
import { cx } from "@/components/ui/cx";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Facts } from "@/components/ui/figures";
import { Icon } from "@/components/ui/icon";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import { TONES } from "@/components/ui/tone";
import type { PaymentView } from "@/lib/contract/payments";
import { PROMPT_SECONDS } from "@/lib/pricing/mpesa";
import { useBilling } from "../context";
import { type FollowTask, retryOf } from "../task";
import { usePayment } from "../use-payment";
import { forgetIntent } from "./send-once";
import { type Standing, standingOf } from "./standing";

/** Counts from the deadline and not from ticks, which stop while another app is in front. */
function useSecondsUntil(deadline: string | null | undefined): number {
  const [now, setNow] = useState(serverTime);
  useEffect(() => {
    if (!deadline) return;
    const timer = setInterval(() => setNow(serverTime()), 1000);
    return () => clearInterval(timer);
  }, [deadline]);
  if (!deadline) return 0;
  return Math.max(0, Math.min(PROMPT_SECONDS, Math.floor((Date.parse(deadline) - now) / 1000)));
}

/** One payment, from waiting to its outcome. Only the API's word counts here. */
export function FollowDialog({ task }: { task: FollowTask }): ReactNode {
  const { organizationId, close } = useBilling();
  const { data: payment, error } = usePayment(task.reference);
  const secondsLeft = useSecondsUntil(payment?.promptExpiresAt);
  const standing = payment && standingOf(payment, secondsLeft > 0, task.cameBack);
  const settled = payment !== undefined && payment.status !== "pending";
  useEffect(() => {
    if (settled) forgetIntent(organizationId);
  }, [settled, organizationId]);

  return (
    <Dialog title={payment?.flow === "prompt" ? "M-Pesa payment" : "Payment"} onClose={close}>
      {standing && <Emblem standing={standing} secondsLeft={secondsLeft} />}
      <div role="status" className="text-center">
        {standing && (
          <>
            <h3 className="text-2xl font-semibold tracking-tight">{standing.headline}</h3>
            <p className="mt-1 text-balance text-muted">{standing.detail}</p>
          </>
        )}
      </div>
      {!payment && !error && <Skeleton label="Checking the payment" rows={6} />}
      {payment && <Particulars payment={payment} task={task} />}
      {error && !settled && (
        <Notice tone="warn" className="mt-4">
          {error.code === "no_answer"
            ? "No connection. We keep trying; do not pay again."
            : error.code === "not_found"
              ? "None of your organizations has a payment with that reference."
              : error.message}
        </Notice>
      )}
      <DialogActions>
        <NextSteps payment={payment} task={task} />
      </DialogActions>
    </Dialog>
  );
}

function Emblem({ standing, secondsLeft }: { standing: Standing; secondsLeft: number }): ReactNode {
  if (secondsLeft === 0) {
    return (
      <div
        className={cx(
          "mx-auto mb-4 grid size-20 place-items-center rounded-full",
          TONES[standing.tone],
        )}
      >
        <Icon name={standing.icon} className="size-10" />
      </div>
    );
  }
  const ring = { cx: 50, cy: 50, r: 47, pathLength: PROMPT_SECONDS };
  return (
    <div className="relative mx-auto mb-4 grid size-32 place-content-center justify-items-center">
      <svg aria-hidden viewBox="0 0 100 100" className="absolute -rotate-90 fill-none stroke-5">
        <circle {...ring} className="stroke-line" />
        <circle
          {...ring}
          className="stroke-brand"
          strokeLinecap="round"
          strokeDasharray={`${secondsLeft} ${PROMPT_SECONDS}`}
        />
      </svg>
      <Icon name="phone" className="size-7 text-brand" />
      <p role="timer" className="text-2xl font-semibold tabular-nums">
        {Math.floor(secondsLeft / 60)}:{String(secondsLeft % 60).padStart(2, "0")}
        <span className="sr-only"> left</span>
      </p>
    </div>
  );
}

function Particulars({ payment, task }: { payment: PaymentView; task: FollowTask }): ReactNode {
  const { organizationName, sandboxUrl, money } = useBilling();
  const { amount, creditApplied, flow, phone, status } = payment;
  const { intendedAmount = amount } = task;
  return (
    <div className="mt-5 space-y-4">
      {flow !== "credit" && amount !== intendedAmount && (
        <Notice tone="warn">
          This payment of {money(amount)} is the one under way. No other was started.
        </Notice>
      )}
      <Facts
        className="rounded-xl bg-sunken p-4"
        rows={[
          ["Amount", amount > 0 && <strong>{money(amount)}</strong>],
          ["From credit", creditApplied > 0 && money(creditApplied)],
          ["For", payment.description],
          ["Organization", organizationName],
          ["Method", payment.method],
        ]}
      />
      {status === "pending" && flow === "prompt" && (
        <p className="text-center text-sm text-muted">
          You can leave this page; the payment still counts.
          {sandboxUrl && (
            <a
              href={`${sandboxUrl}/phone?phone=${phone}`}
              target="_blank"
              className="link mt-2 block py-1"
            >
              Answer it on the sandbox phone
            </a>
          )}
        </p>
      )}
    </div>
  );
}

function NextSteps({ payment, task }: { payment?: PaymentView; task: FollowTask }): ReactNode {
  const { organizationId, open, close } = useBilling();
  const { forChange } = task;
  const leave = <Button onClick={close}>Back to billing</Button>;
  if (!payment) return leave;
  const retry = (): void => open(retryOf(payment, forChange));

  if (payment.status === "pending") {
    if (!payment.checkoutUrl) return leave;
    const isCheckout = payment.flow === "checkout";
    return (
      <>
        {isCheckout && task.cameBack ? <Button onClick={retry}>Pay another way</Button> : leave}
        <a href={payment.checkoutUrl} className={buttonClass({ variant: "primary" })}>
          {isCheckout ? "Return to checkout" : "Confirm with your bank"}
        </a>
      </>
    );
  }
  if (payment.status === "failed") {
    // A mismatch means that money did move, and the operator has been told.
    if (payment.failureCode === "mismatch") return leave;
    return (
      <>
        {leave}
        <Button variant="primary" onClick={retry}>
          Try again
        </Button>
      </>
    );
  }
  if (forChange) {
    return (
      <Button variant="primary" onClick={() => open({ kind: "change", terms: forChange })}>
        Continue to the change
      </Button>
    );
  }
  return (
    <>
      <ButtonLink href={orgHref(`/billing/payments/${payment.reference}`, organizationId)}>
        View receipt
      </ButtonLink>
      <Button variant="primary" onClick={close}>
        Done
      </Button>
    </>
  );
}
