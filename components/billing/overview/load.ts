import { apiData } from "@/components/api";
import type { DetailsView } from "@/lib/contract/details";
import type { SpendingView } from "@/lib/contract/history";
import type { MethodView } from "@/lib/contract/methods";
import type { PaymentView } from "@/lib/contract/payments";
import type { SubscriptionView } from "@/lib/contract/subscription";
import type { PaybillView } from "@/lib/contract/transfers";

/** What a payment can change on the billing page. */
export interface Overview {
  subscription: SubscriptionView;
  methods: MethodView[];
  payments: PaymentView[];
  spending: SpendingView;
  details: DetailsView;
  /** Null where transfers are not taken. */
  paybill: PaybillView | null;
}

export const RECENT_PAYMENTS = 4;

export async function fetchOverview(
  organizationId: string,
  takesTransfers: boolean,
  signal: AbortSignal,
): Promise<Overview> {
  const get = <Data>(path: string): Promise<Data> =>
    apiData<Data>(`/v1/billing/${path}`, { organizationId, signal });
  const [subscription, methods, payments, spending, details, paybill] = await Promise.all([
    get<SubscriptionView>("subscription"),
    get<MethodView[]>("methods"),
    get<PaymentView[]>(`payments?group=bill&limit=${RECENT_PAYMENTS}`),
    get<SpendingView>("spending"),
    get<DetailsView>("details"),
    takesTransfers ? get<PaybillView>("paybill") : null,
  ]);
  return { subscription, methods, payments, spending, details, paybill };
}
