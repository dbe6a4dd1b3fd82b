import { type ReactNode, type SubmitEvent, useState } from "react";
import { formatFor } from "@/components/format";
import { Button } from "@/components/ui/button";
import { Icon, Star } from "@/components/ui/icon";
import { Notice } from "@/components/ui/notice";
import { useReady } from "@/components/ui/use-ready";
import type { LinkQuoteView } from "@/lib/contract/bills";
import { formatPhone } from "@/lib/pricing/mpesa";
import { PayButton, PayError } from "../pay/pay-parts";
import { PhoneField, takePhone } from "../pay/phone-field";
import { PayToDetails, transferLabel } from "../transfer/pay-to";
import type { LinkCheckout, LinkTry } from "./use-link-checkout";

interface LinkFormProps {
  quote: LinkQuoteView;
  checkout: LinkCheckout;
  sandboxUrl: string | null;
  /** The earlier try, if there was one. */
  earlier: Pick<LinkTry, "phone" | "replaces">;
}

function Bill({ quote }: { quote: LinkQuoteView }): ReactNode {
  const { organization, summary, amountDue, creditApplied, discount, dueAt, periodEnd } = quote;
  const { money, date } = formatFor(quote.currency);
  return (
    <section aria-label="The bill" className="on-night relative p-5 sm:p-7">
      <Star className="absolute top-5 right-5 size-6 text-star sm:top-7 sm:right-7" />
      <h2 className="pr-8 text-muted">Renewal for {organization}</h2>
      <p className="text-4xl leading-snug font-semibold tracking-tight tabular-nums">
        {money(amountDue)}
      </p>
      <p className="font-medium">{summary}</p>
      <p className="mt-3 border-t border-line pt-3 text-sm text-muted">
        Due {date(dueAt)}, for the time up to {date(periodEnd)}.
        {discount > 0 && ` A coupon has taken off ${money(discount)}.`}
        {creditApplied > 0 && ` ${money(creditApplied)} of credit has been taken off.`}
      </p>
    </section>
  );
}

export function LinkForm({ quote, checkout, earlier, sandboxUrl }: LinkFormProps): ReactNode {
  const { amountDue, mpesaCap, currency, payTo } = quote;
  const { replaces } = earlier;
  const { money } = formatFor(currency);
  const ready = useReady();
  const [typed, setTyped] = useState(formatPhone(earlier.phone ?? ""));
  const [submitted, setSubmitted] = useState(false);
  const byPhone = amountDue > 0 && amountDue <= (mpesaCap ?? 0);
  const first = amountDue === 0 ? undefined : byPhone ? "mobile_money" : "card";
  const start = (method: LinkTry["method"], phone?: string): void =>
    checkout.start({ method, phone, replaces, expectedAmount: amountDue });

  function submit(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    setSubmitted(true);
    const phone = byPhone ? takePhone(event.currentTarget, typed) : undefined;
    if (phone !== null) start(first, phone);
  }

  const busyWith = (method: LinkTry["method"]): boolean =>
    checkout.sending !== undefined && checkout.sending.method === method;
  const free = quote.creditApplied > 0 ? "Pay from credit" : "Renew at no charge";
  const way = byPhone ? "by M-Pesa" : currency === "PHP" ? "with Maya" : "by card";
  return (
    <>
      <Bill quote={quote} />
      <form noValidate method="post" onSubmit={submit} className="p-5 sm:p-7">
        <fieldset role="none" disabled={!ready} className="min-w-0 space-y-4">
          {quote.paymentUnderWay && !replaces && (
            <Notice tone="warn" title="Someone may be paying this now">
              Check with them first. If you both pay, the second payment becomes credit.
            </Notice>
          )}
          {byPhone && (
            <PhoneField
              value={typed}
              onChange={setTyped}
              submitted={submitted}
              correcting={Boolean(replaces)}
            />
          )}
          {mpesaCap !== null && amountDue > mpesaCap && (
            <p className="text-sm text-muted">M-Pesa takes up to {money(mpesaCap)} a payment.</p>
          )}
          {checkout.error && <PayError error={checkout.error} />}
          <div className="grid gap-3">
            <PayButton busy={busyWith(first)}>
              {amountDue > 0 ? `Pay ${money(amountDue)} ${way}` : free}
            </PayButton>
            {byPhone && (
              <Button busy={busyWith("card")} onClick={() => start("card")}>
                Pay by card instead
              </Button>
            )}
          </div>
          <p className="flex items-center justify-center gap-1.5 text-sm text-muted">
            <Icon name="lock" className="size-4" /> Your {byPhone && "number or "}card is not saved.
          </p>
          {payTo && amountDue > 0 && (
            <div className="grid gap-3 border-t border-line pt-4">
              <h2 className="font-semibold">Or send it yourself: {transferLabel(payTo)}</h2>
              <PayToDetails to={payTo} amount={amountDue} sandboxUrl={sandboxUrl} />
              <Button busy={busyWith("transfer")} onClick={() => start("transfer")}>
                Get a pro forma invoice
              </Button>
            </div>
          )}
        </fieldset>
      </form>
    </>
  );
}
