import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button-link";
import { Facts, type Row } from "@/components/ui/figures";
import type { Catalog } from "@/lib/billing/catalog/read";
import { listPrice, seatRate } from "@/lib/pricing/catalog";
import { type Currency, formatMoney } from "@/lib/pricing/money";
import { PlanDetails } from "./plan-details";
import { seatRange } from "./seat-range";

interface PlanOfferProps {
  currency: Currency;
  catalog: Catalog;
  offer: Catalog["plans"][number];
}

/** One plan on the public price list. */
export function PlanOffer({ currency, catalog, offer }: PlanOfferProps): ReactNode {
  const { plan, name } = offer;
  const rateFor = (seats: number): string => formatMoney(seatRate(catalog, plan, seats), currency);
  const yearly = listPrice(catalog, { plan, seats: 1, cycle: "yearly" });
  const rates = catalog.tiers.map(({ fromSeats }, index): Row => {
    const range = seatRange(catalog, index);
    return [`${range} ${range === "1" ? "seat" : "seats"}`, rateFor(fromSeats)];
  });
  return (
    <section
      aria-label={name}
      className="flex w-full min-w-0 flex-col gap-5 rounded-card border border-line bg-surface p-5 sm:w-80 sm:p-6"
    >
      <div>
        <h2 className="text-lg font-semibold">{name}</h2>
        <p className="mt-1">
          <strong className="text-3xl font-semibold tracking-tight text-brand">{rateFor(1)}</strong>{" "}
          <span className="text-sm whitespace-nowrap text-muted">a seat a month</span>
        </p>
        <p className="text-sm text-muted">or {formatMoney(yearly, currency)} a seat a year</p>
      </div>
      <PlanDetails {...offer} />
      <div className="mt-auto grid grid-cols-1 gap-5">
        {rates.length > 1 && (
          <div className="border-t border-line pt-4">
            <h3 className="mb-2.5 text-sm font-medium">A seat a month, by team size</h3>
            <Facts rows={rates} className="tabular-nums" />
          </div>
        )}
        <ButtonLink href="/sign-up" variant="primary" aria-label={`Get started with ${name}`}>
          Get started
        </ButtonLink>
      </div>
    </section>
  );
}
