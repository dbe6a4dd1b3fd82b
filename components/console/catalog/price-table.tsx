import type { ReactNode } from "react";
import { seatRange } from "@/components/catalog/seat-range";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import type { SellerCatalog } from "@/lib/contract/catalog";
import { type Currency, toMinor } from "@/lib/pricing/money";
import { type Column, Table } from "../parts/table";
import type { Draft, PlanDraft } from "./draft";

interface PriceTableProps {
  currency: Currency;
  draft: Draft;
  /** To show what each price was, where it differs. */
  saved?: SellerCatalog;
}

/** NaN for what the server would not take as a number, such as 9,99. */
function numberIn(typed: string): number {
  const digits = typed.trim().replace(/(?<=\d)[, ](?=\d{3}\b)/g, "");
  return /^\d+(\.\d\d?)?$/.test(digits) ? Number(digits) : NaN;
}

function savedRate(saved: SellerCatalog | undefined, key: string, seats: number): number | null {
  const tier = saved?.tiers.findLast(({ fromSeats }) => fromSeats <= seats);
  const plan = saved?.plans.find(({ plan }) => plan === key);
  return tier && plan ? tier.rate + plan.markup : null;
}

/** Each plan's price for a seat, in each tier. */
export function PriceTable({ currency, draft, saved }: PriceTableProps): ReactNode {
  const { money } = formatFor(currency);
  const tiers = draft.tiers
    .map(({ fromSeats, rate }) => ({ fromSeats: numberIn(fromSeats), rate: numberIn(rate) }))
    .filter(
      ({ fromSeats }, index, all) =>
        Number.isInteger(fromSeats) &&
        !all.slice(0, index).some((tier) => tier.fromSeats >= fromSeats),
    );
  const prices = tiers.map(({ fromSeats, rate }, index): Column<PlanDraft> => ({
    header: tiers.length > 1 ? `${seatRange({ tiers }, index)} seats` : "A seat",
    numeric: true,
    cell({ plan, markup }) {
      const [price, was] = [rate + numberIn(markup), savedRate(saved, plan, fromSeats)];
      if (Number.isNaN(price)) return "–";
      if (was === null || toMinor(was) === toMinor(price)) return money(price);
      return (
        <>
          <strong className="font-semibold text-brand">{money(price)}</strong>{" "}
          <span className="block text-xs text-muted">was {money(was)}</span>
        </>
      );
    },
  }));
  const name: Column<PlanDraft> = {
    header: "Plan",
    cell: ({ name, forSale }) => (
      <>
        <span className="font-medium">{name || "New plan"}</span>{" "}
        {!forSale && <Badge>Off sale</Badge>}
      </>
    ),
  };
  return (
    <Table label="Prices" rows={draft.plans} rowKey={({ id }) => id} columns={[name, ...prices]} />
  );
}
