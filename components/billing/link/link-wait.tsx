import type { ReactNode } from "react";
import { Button, buttonClass } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { PayTo } from "@/lib/contract/transfers";
import { PayToDetails } from "../transfer/pay-to";
import { ProFormaLink } from "../transfer/pro-forma-link";
import { pollProblem } from "../wait/poll";
import { Particulars, Progress, useSecondsUntil } from "../wait/progress";
import { standingOf } from "../wait/standing";
import { useLinkPayment } from "./use-link-payment";

interface LinkWaitProps {
  reference: string;
  phone?: string;
  cameBack?: boolean;
  sandboxUrl: string | null;
  /** Left out when the way back to the link is not known. */
  onRetry?(): void;
  /** Shown while an M-Pesa prompt is open. */
  promptHelp?: ReactNode;
  payTo?: PayTo | null;
}

/** A payment through a link, from waiting to paid or failed. */
export function LinkWait(props: LinkWaitProps): ReactNode {
  const { reference, phone, cameBack, sandboxUrl, onRetry, promptHelp, payTo } = props;
  const { data, error } = useLinkPayment(reference);
  const payment = data && { ...data, phone };
  const secondsLeft = useSecondsUntil(payment?.promptExpiresAt);
  const pending = payment?.status === "pending";
  const awaited = pending && payment.flow === "transfer";
  // A mismatch means that money did move, and the operator has been told.
  const failed = payment?.status === "failed" && payment.failureCode !== "mismatch";

  return (
    <div className="p-5 pt-7 sm:p-7">
      <Progress
        standing={payment && standingOf(payment, secondsLeft > 0, cameBack)}
        secondsLeft={secondsLeft}
      />
      {!payment && !error && <Skeleton label="Checking the payment" rows={6} />}
      <div className="mt-5 grid gap-4">
        {payment && (
          <Particulars
            payment={payment}
            rows={[["For", payment.description]]}
            sandboxUrl={sandboxUrl}
          />
        )}
        {awaited && payTo && (
          <PayToDetails to={payTo} amount={payment.amount} sandboxUrl={sandboxUrl} />
        )}
        {error && (pending || !payment) && <Notice tone="warn">{pollProblem(error)}</Notice>}
        <div className="flex flex-wrap gap-3 *:grow empty:hidden">
          {pending && payment.flow === "prompt" && promptHelp}
          {pending && (cameBack || awaited) && onRetry && (
            <Button onClick={onRetry}>Pay another way</Button>
          )}
          {awaited && <ProFormaLink href={`/v1/pay-link-payments/${reference}/pro-forma`} />}
          {pending && payment.checkoutUrl && (
            <a href={payment.checkoutUrl} className={buttonClass({ variant: "primary" })}>
              Return to checkout
            </a>
          )}
          {failed && onRetry && (
            <Button variant="primary" onClick={onRetry}>
              Try again
            </Button>
          )}
          {failed && !onRetry && (
            <p className="text-center text-sm text-muted">Open your pay link to try again.</p>
          )}
        </div>
      </div>
    </div>
  );
}
