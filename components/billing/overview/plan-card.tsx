import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Star } from "@/components/ui/icon";
import type { Tone } from "@/components/ui/tone";
import type { SubscriptionView } from "@/lib/contract/subscription";
import { daysBetween } from "@/lib/pricing/calendar";
import { PERIOD_NOUN, seatRate } from "@/lib/pricing/catalog";
import { countOf, formatMoney } from "@/lib/pricing/money";
import { useBilling } from "../context";
import { PeriodTrack } from "../period-track";

const STATES: Record<SubscriptionView["status"], [Tone, string]> = {
  trial: ["info", "Trial"],
  active: ["good", "Active"],
  past_due: ["warn", "Past due"],
  suspended: ["bad", "Suspended"],
  cancelled: ["info", "Ended"],
};

export function PlanCard(): ReactNode {
  const { subscription, money, open } = useBilling();
  const { seats, billingCycle, amount, status, cancelAtPeriodEnd, onHold } = subscription;
  const [tone, state]: [Tone, string] =
    cancelAtPeriodEnd && !onHold ? ["warn", "Ending"] : STATES[status];
  const inArrears = status === "past_due" || status === "suspended";
  return (
    <section
      aria-label="Current plan"
      className="on-night relative overflow-hidden rounded-card p-5 sm:p-8"
    >
      <Stars />
      <p className="text-sm text-muted">Current plan</p>
      <div className="flex flex-wrap items-center gap-x-3 pr-12 sm:pr-24">
        <h2 className="min-w-0 text-4xl leading-tight font-semibold tracking-tight">
          {subscription.planName}
        </h2>
        {billingCycle && <Badge tone={tone}>{state}</Badge>}
      </div>
      <p className="mt-1 text-muted">
        {billingCycle ? (
          <>
            {countOf(seats, "seat")} ·{" "}
            <strong className="font-semibold text-ink">{money(amount)}</strong> a{" "}
            {PERIOD_NOUN[billingCycle]}
          </>
        ) : (
          <NoPlan />
        )}
      </p>
      <HeldCoupon />
      <Progress />
      <div className="mt-5 flex flex-wrap gap-3 max-sm:*:grow max-sm:*:px-2">
        <Button
          variant={inArrears ? "secondary" : "primary"}
          disabled={onHold}
          onClick={() => open({ kind: "pick_plan" })}
        >
          {billingCycle ? "Change plan" : "Choose a plan"}
        </Button>
        {billingCycle && !cancelAtPeriodEnd && (
          <Button onClick={() => open({ kind: "cancel" })}>Cancel plan</Button>
        )}
      </div>
    </section>
  );
}

function NoPlan(): ReactNode {
  const { subscription, catalog, date } = useBilling();
  const { currency, endsAt } = subscription;
  const lowest = Math.min(...catalog.plans.map(({ plan }) => seatRate(catalog, plan, 1)));
  return endsAt
    ? `Your plan ended on ${date(endsAt)}.`
    : `Paid plans start at ${formatMoney(lowest, currency)} a seat a month.`;
}

function HeldCoupon(): ReactNode {
  const { subscription, date } = useBilling();
  const { heldCoupon, coupon } = subscription;
  if (!heldCoupon) return null;
  const { code, description, endsAt } = heldCoupon;
  return (
    <p className="mt-1 text-sm text-muted">
      {coupon ? "After" : "From the next period,"} coupon{" "}
      <strong className="font-semibold text-ink">{code}</strong>: {description}
      {endsAt ? `, until ${date(endsAt)}` : ", with no end date"}.
    </p>
  );
}

function Progress(): ReactNode {
  const { subscription, date } = useBilling();
  const { currentPeriodStart: start, currentPeriodEnd: end, paidThrough, now } = subscription;
  if (!start || !end || !paidThrough) return null;
  const daysTo = (from: string): number =>
    Math.max(0, Math.ceil(daysBetween(new Date(from), new Date(paidThrough))));
  const daysLeft = daysTo(now);
  const through = subscription.trialEnd === paidThrough ? "Trial until" : "Paid through";
  return (
    <div className="mt-5">
      <PeriodTrack
        daysLeft={daysLeft}
        daysInPeriod={Math.max(daysLeft, daysTo(start))}
        from={`${countOf(daysLeft, "day")} left`}
        to={`${through} ${date(paidThrough)}`}
      />
    </div>
  );
}

/** The Southern Cross, which both Nairobi and Manila can see. */
function Stars(): ReactNode {
  return (
    <div className="pointer-events-none absolute top-4 right-4 size-14 text-star *:absolute sm:top-7 sm:right-10 sm:size-24">
      <Star className="top-0 left-[52%] size-[18%] opacity-80" />
      <Star className="top-[32%] left-[4%] size-[20%] opacity-70" />
      <Star className="top-[30%] right-0 size-[13%] opacity-50" />
      <Star className="top-[56%] left-[68%] size-[8%] opacity-40" />
      <Star className="bottom-0 left-[28%] size-[26%]" />
    </div>
  );
}
