"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useRef, useState } from "react";
import { useFocusNearby } from "@/components/ui/use-focus-nearby";
import type { LinkQuoteView } from "@/lib/contract/bills";
import { PayError } from "../pay/pay-parts";
import { PromptHelp } from "../wait/prompt-help";
import { LinkForm } from "./link-form";
import { LinkWait } from "./link-wait";
import { useLinkCheckout } from "./use-link-checkout";
import { useLinkNews } from "./use-link-news";

interface LinkPageProps {
  token: string;
  quote: LinkQuoteView;
  /** A payment that was being watched before a reload. */
  reference?: string;
  sandboxUrl: string | null;
}

interface Step {
  /** Set while a payment is watched. */
  reference?: string;
  phone?: string;
  replaces?: string;
}

/** A pay link that can still be paid. */
export function LinkPage({ token, quote, sandboxUrl, ...first }: LinkPageProps): ReactNode {
  const router = useRouter();
  const [step, setStep] = useState<Step>(first);
  const { reference, phone } = step;
  const area = useRef<HTMLDivElement>(null);
  useFocusNearby(area);
  const checkout = useLinkCheckout(token, {
    started: (reference, { phone }) => show({ reference, phone }),
    outdated() {
      // Only the form shows what is due now.
      if (reference) show({ phone, replaces: reference });
      router.refresh();
    },
  });

  useLinkNews(token, quote.payTo && !reference ? quote.amountDue : null, router.refresh);

  function show(next: Step): void {
    setStep(next);
    // So that a reload comes back to the payment.
    const query = next.reference ? `?reference=${next.reference}` : "";
    history.replaceState(null, "", location.pathname + query);
  }

  function backToForm(replaces?: string): void {
    checkout.reset();
    show({ phone, replaces });
    router.refresh();
  }

  function sendAgain(): void {
    if (!phone) return backToForm(reference);
    const expectedAmount = quote.amountDue;
    checkout.start({ method: "mobile_money", phone, expectedAmount, replaces: reference });
  }

  const promptHelp = (
    <>
      {checkout.error && (
        <div className="w-full">
          <PayError error={checkout.error} />
        </div>
      )}
      <PromptHelp
        onWrongNumber={() => backToForm(reference)}
        onSendAgain={sendAgain}
        sending={checkout.sending !== undefined}
      />
    </>
  );
  return (
    <div ref={area}>
      <section aria-label="Payment" className="outline-none">
        {reference ? (
          <LinkWait
            key={reference}
            {...{ reference, phone, sandboxUrl, promptHelp }}
            onRetry={() => backToForm()}
            payTo={quote.payTo}
          />
        ) : (
          <LinkForm {...{ quote, checkout, sandboxUrl }} earlier={step} />
        )}
      </section>
    </div>
  );
}
