import { useQuery } from "@tanstack/react-query";
import { apiData } from "@/components/api";
import type { Catalog } from "@/lib/billing/catalog/read";
import type { CatalogView } from "@/lib/contract/subscription";
import { toMinor } from "@/lib/pricing/money";
import { useBilling } from "../context";

/** The API gives each plan's own rates, which differ from the first plan's by one markup. */
function catalogOf({ plans, monthsBilledYearly }: CatalogView): Catalog {
  const firstRate = (plan?: CatalogView["plans"][number]): number =>
    toMinor(plan?.tiers[0]?.pricePerSeat ?? 0);
  return {
    monthsBilledYearly,
    tiers: (plans[0]?.tiers ?? []).map(({ fromSeats, pricePerSeat }) => ({
      fromSeats,
      rate: toMinor(pricePerSeat),
    })),
    plans: plans.map((each) => ({
      ...each,
      plan: each.id,
      markup: firstRate(each) - firstRate(plans[0]),
      forSale: true,
    })),
  };
}

/** The page's catalog, brought up to date: the seller may have edited it since the page opened. */
export function useCatalog(): Catalog {
  const { organizationId, catalog } = useBilling();
  const { data } = useQuery({
    queryKey: ["plans", organizationId],
    queryFn: ({ signal }) => apiData<CatalogView>("/v1/billing/plans", { organizationId, signal }),
    select: catalogOf,
    gcTime: 0,
  });
  return data ?? catalog;
}
