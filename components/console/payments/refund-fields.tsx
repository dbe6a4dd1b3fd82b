"use client";

import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { formatFor } from "@/components/format";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { RefundReply, SellerPayment } from "@/lib/contract/operator/payments";
import { operatorApi } from "../parts/use-operator";
import { useSettled } from "../parts/use-settled";

type Values = Record<string, string>;

/** The same fields make the preview and the refund. A blank amount is never taken to mean all. */
export const refundOf = ({
  amount,
  goodwill,
  endSubscription,
  manual,
  sentBy,
}: Values): object => ({
  amount: amount?.trim() || "0",
  goodwill,
  endSubscription,
  manual,
  sentBy: manual ? sentBy : undefined,
});

const OPTIONS = {
  goodwill: "Goodwill: take nothing back",
  endSubscription: "End the subscription now",
  manual: "Already sent another way: only record it",
};

function Preview(props: { path: string; values: Values; payment: SellerPayment }): ReactNode {
  const { path, values, payment } = props;
  const settled = useSettled(values);
  const { data, error } = useQuery({
    queryKey: ["refund-preview", path, settled],
    queryFn: () => operatorApi<RefundReply>(path, { body: { ...refundOf(settled), dryRun: true } }),
    gcTime: 0,
    retry: false,
  });
  if (settled !== values || (!data && !error)) {
    return (
      <Notice tone="neutral" className="min-h-32">
        Working out what this would do…
      </Notice>
    );
  }
  if (error || !data) {
    return (
      <Notice tone="warn" title="This would be refused" className="min-h-32">
        {error?.details.amount ?? error?.message}
      </Notice>
    );
  }
  const amount = formatFor(payment.currency).money(data.data.amount);
  const title = values.manual
    ? `${amount} is recorded as refunded`
    : `${amount} goes back to ${payment.method ?? "the payer"}`;
  return (
    <Notice title={title} className="min-h-32">
      {data.data.summary.map((line) => (
        <p key={line}>{line}</p>
      ))}
    </Notice>
  );
}

export function RefundFields(props: {
  payment: SellerPayment;
  path: string;
  errors: Values;
}): ReactNode {
  const { payment, path, errors } = props;
  const [values, setValues] = useState<Values>({
    amount: String(payment.refundable),
    manual: payment.gateway ? "" : "true",
  });
  const set = (name: string, value: string): void => setValues({ ...values, [name]: value });
  return (
    <>
      <Field
        label={`Amount in ${payment.currency}`}
        name="amount"
        inputMode="decimal"
        autoComplete="off"
        value={values.amount}
        onChange={({ target }) => set("amount", target.value)}
        hint={`Up to ${formatFor(payment.currency).money(payment.refundable)}, paid for ${payment.description}.`}
        error={errors.amount}
      />
      <div>
        {Object.entries(OPTIONS).map(([name, label]) => (
          <label key={name} className="flex min-h-10 items-center gap-3 text-sm">
            <input
              type="checkbox"
              name={name}
              value="true"
              checked={Boolean(values[name])}
              onChange={({ target }) => set(name, target.checked ? "true" : "")}
              className="size-6 shrink-0"
            />
            {label}
          </label>
        ))}
      </div>
      {values.manual && (
        <Field label="How it was sent" name="sentBy" placeholder="M-Pesa" error={errors.sentBy} />
      )}
      <Preview path={path} values={values} payment={payment} />
    </>
  );
}
