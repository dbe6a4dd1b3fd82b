import { useMutation, type UseMutationResult } from "@tanstack/react-query";
import type { ApiError } from "@/components/api";
import type { CheckoutReply } from "@/lib/contract/bills";
import { useBilling } from "../context";
import type { PayCall } from "../task";
import { keepForm } from "../wait/retry";
import { useHostedPage } from "./pay-parts";
import { sendOnce } from "./send-once";

export type Paying = UseMutationResult<CheckoutReply, ApiError, PayCall> & { busy: boolean };

/** Starts a payment, then leaves for the hosted page or follows it here. */
export function usePay(): Paying {
  const { organizationId, open, close, refresh, announce } = useBilling();
  const { leaving, leaveFor } = useHostedPage();

  const mutation = useMutation({
    mutationFn: ({ path, body }: PayCall) => sendOnce<CheckoutReply>(organizationId, path, body),
    onMutate: ({ body }) => keepForm(organizationId, body),
    async onSuccess({ reference, checkoutUrl }, call) {
      if (checkoutUrl) return leaveFor(checkoutUrl);
      if (reference) return open({ kind: "follow", reference, call });
      await refresh();
      close();
      announce(call.done ?? "Done.");
    },
    onError({ code, reference }, { amount }) {
      const mayBePaid = code === "payment_pending" || code === "subscription_changed";
      if (mayBePaid && reference) open({ kind: "follow", reference, intendedAmount: amount });
      // With no answer the form must stay as it is, so that pressing again repeats the request.
      else if (code !== "no_answer") void refresh();
    },
  });
  return { ...mutation, busy: mutation.isPending || leaving };
}
