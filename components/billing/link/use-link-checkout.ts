import { useMutation } from "@tanstack/react-query";
import { api, apiData, type ApiError } from "@/components/api";
import type { CheckoutReply, LinkPaymentView } from "@/lib/contract/bills";
import { useHostedPage } from "../pay/pay-parts";
import { keep } from "../pay/storage";

/** The gateway is never given the link, so this tab remembers it for a second try. */
export const LINK_SLOT = "pay-link";

export interface LinkTry {
  method?: "card" | "mobile_money";
  phone?: string;
  expectedAmount: number;
  replaces?: string;
}

export interface LinkCheckout {
  start(body: LinkTry): void;
  /** The try that is being sent. */
  sending: LinkTry | undefined;
  error: ApiError | null;
  reset(): void;
}

export const fetchLinkPayment = (reference: string): Promise<LinkPaymentView> =>
  apiData(`/v1/pay-link-payments/${encodeURIComponent(reference)}`);

async function checkOut(token: string, body: LinkTry): Promise<Partial<CheckoutReply>> {
  try {
    return await api(`/v1/pay-links/${encodeURIComponent(token)}/checkout`, { body });
  } catch (error) {
    const { code, reference } = error as ApiError;
    if (code !== "payment_pending" || !reference) throw error;
    // One that is under way can be watched only if a link began it.
    await fetchLinkPayment(reference).catch(() => Promise.reject(error));
    return { reference };
  }
}

export function useLinkCheckout(
  token: string,
  on: { started(reference: string, body: LinkTry): void; outdated(): void },
): LinkCheckout {
  const { leaving, leaveFor } = useHostedPage();
  const { mutate, isPending, variables, error, reset } = useMutation({
    mutationFn: (body: LinkTry) => checkOut(token, body),
    onSuccess({ reference, checkoutUrl }, body) {
      keep("sessionStorage", LINK_SLOT, location.pathname);
      if (checkoutUrl) leaveFor(checkoutUrl);
      else if (reference) on.started(reference, body);
    },
    onError({ code }) {
      if (code === "amount_changed" || code.startsWith("pay_link_")) on.outdated();
    },
  });
  const busy = isPending || leaving;
  return {
    start: (body) => void (busy || mutate(body)),
    sending: busy ? variables : undefined,
    error,
    reset,
  };
}
