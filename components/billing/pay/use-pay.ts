import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { ApiError } from "@/components/api";
import type { Terms } from "@/lib/pricing/catalog";
import { useBilling } from "../context";
import { sendOnce } from "./send-once";

export interface PayCall {
  path: string;
  body: object;
  /** What the payer was shown. */
  amount: number;
  /** What to announce when it needed no payment. */
  done?: string;
  forChange?: Terms;
}

/** What the routes that take money have in common. Maya's calls its hosted page `url`. */
interface Started {
  reference?: string;
  checkoutUrl?: string;
  url?: string;
}

type Paying = UseMutationResult<Started, ApiError, PayCall> & { busy: boolean };

/** Starts a payment, then leaves for the hosted page or follows it here. */
export function usePay(): Paying {
  const { organizationId, open, close, refresh, announce } = useBilling();
  const [leaving, setLeaving] = useState(false);

  useEffect(() => {
    // The back button can restore this page just as it was left.
    const stay = (): void => setLeaving(false);
    addEventListener("pageshow", stay);
    return () => removeEventListener("pageshow", stay);
  }, []);

  function follow(reference: string, { amount, forChange }: PayCall): void {
    open({ kind: "follow", reference, intendedAmount: amount, forChange });
  }

  const mutation = useMutation({
    mutationFn: ({ path, body }: PayCall) => sendOnce<Started>(organizationId, path, body),
    async onSuccess({ reference, checkoutUrl, url }, call) {
      const hostedPage = checkoutUrl ?? url;
      if (hostedPage) {
        setLeaving(true);
        return location.assign(hostedPage);
      }
      if (reference) return follow(reference, call);
      close();
      await refresh();
      announce(call.done ?? "Done.");
    },
    onError({ code, reference }, call) {
      const mayBePaid = code === "payment_pending" || code === "subscription_changed";
      if (mayBePaid && reference) follow(reference, call);
      // With no answer the form must stay as it is, so that pressing again repeats the request.
      else if (code !== "no_answer") void refresh();
    },
  });
  return { ...mutation, busy: mutation.isPending || leaving };
}
