import { useState } from "react";
import { api, type ApiError } from "@/components/api";
import type { CheckoutReply } from "@/lib/contract/bills";
import { useHostedPage } from "../pay/pay-parts";
import { keep } from "../pay/storage";
import { fetchLinkPayment } from "./use-link-payment";

/** The gateway is never given the link, so this tab remembers it for a second try. */
export const LINK_SLOT = "pay-link";

export interface LinkTry {
  method?: "card" | "mobile_money" | "transfer";
  phone?: string;
  expectedAmount: number;
  replaces?: string;
}

export interface LinkCheckout {
  start(body: LinkTry): void;
  /** The try that is being sent. */
  sending: LinkTry | undefined;
  error: ApiError | undefined;
  reset(): void;
}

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
  const [state, setState] = useState<{ body?: LinkTry; waiting?: boolean; error?: ApiError }>({});
  const busy = state.waiting || leaving;

  async function send(body: LinkTry): Promise<void> {
    setState({ body, waiting: true });
    try {
      const { reference, checkoutUrl } = await checkOut(token, body);
      keep("sessionStorage", LINK_SLOT, location.pathname);
      setState({ body });
      if (checkoutUrl) leaveFor(checkoutUrl);
      else if (reference) on.started(reference, body);
    } catch (thrown) {
      const error = thrown as ApiError;
      setState({ error });
      if (error.code === "amount_changed" || error.code.startsWith("pay_link_")) on.outdated();
    }
  }

  return {
    start: (body) => void (busy || send(body)),
    sending: busy ? state.body : undefined,
    error: state.error,
    reset: () => setState({}),
  };
}
