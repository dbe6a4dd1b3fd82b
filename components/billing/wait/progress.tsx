"use client";

import { type ReactNode, useEffect, useState } from "react";
import { serverTime } from "@/components/api";
import { formatFor } from "@/components/format";
import { cx } from "@/components/ui/cx";
import { Facts, type Row } from "@/components/ui/figures";
import { Icon } from "@/components/ui/icon";
import { TONES } from "@/components/ui/tone";
import { PROMPT_SECONDS } from "@/lib/pricing/mpesa";
import type { Followed, Standing } from "./standing";

/** Counts from the deadline and not from ticks, which stop while another app is in front. */
export function useSecondsUntil(deadline: string | null | undefined): number {
  const [now, setNow] = useState(serverTime);
  useEffect(() => {
    if (!deadline) return;
    const timer = setInterval(() => setNow(serverTime()), 1000);
    return () => clearInterval(timer);
  }, [deadline]);
  if (!deadline) return 0;
  return Math.max(0, Math.min(PROMPT_SECONDS, Math.floor((Date.parse(deadline) - now) / 1000)));
}

/** The top of a payment's screen. Keep it rendered, so that screen readers say each new state. */
export function Progress(props: { standing?: Standing; secondsLeft: number }): ReactNode {
  const { standing, secondsLeft } = props;
  return (
    <>
      {standing && <Emblem standing={standing} secondsLeft={secondsLeft} />}
      <div role="status" className="text-center">
        {standing && (
          <>
            <h2 className="text-2xl font-semibold tracking-tight">{standing.headline}</h2>
            <p className="mt-1 text-balance text-muted">{standing.detail}</p>
          </>
        )}
      </div>
    </>
  );
}

function Emblem({ standing, secondsLeft }: { standing: Standing; secondsLeft: number }): ReactNode {
  if (secondsLeft === 0) {
    const disc = "mx-auto mb-4 grid size-20 place-items-center rounded-full";
    return (
      <div className={cx(disc, TONES[standing.tone])}>
        <Icon name={standing.icon} className="size-10" />
      </div>
    );
  }
  const ring = { cx: 50, cy: 50, r: 47, pathLength: PROMPT_SECONDS };
  return (
    <div className="relative mx-auto mb-4 grid size-28 place-content-center justify-items-center">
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

interface ParticularsProps {
  payment: Followed;
  /** Shown below the amount. */
  rows: Row[];
  sandboxUrl: string | null;
}

export function Particulars({ payment, rows, sandboxUrl }: ParticularsProps): ReactNode {
  const { amount, flow, phone, status, receiptNumber } = payment;
  const { money } = formatFor(payment.currency);
  const receipt = receiptNumber && <strong className="select-all">{receiptNumber}</strong>;
  return (
    <>
      <Facts
        className="rounded-xl bg-sunken p-4"
        rows={[
          ["Amount", amount > 0 && <strong>{money(amount)}</strong>],
          ...rows,
          [flow === "prompt" || flow === "transfer" ? "M-Pesa receipt" : "Receipt number", receipt],
        ]}
      />
      {status === "pending" && flow === "prompt" && (
        <p className="text-center text-sm text-muted">
          It still counts if you close this page.
          {sandboxUrl && (
            <a
              href={`${sandboxUrl}/phone?phone=${phone ?? ""}`}
              target="_blank"
              className="link mt-1 block py-1"
            >
              Answer it on the sandbox phone
            </a>
          )}
        </p>
      )}
    </>
  );
}
