import type { ReactNode } from "react";
import { seatRange } from "@/components/catalog/seat-range";
import { cheaperWithMoreSeats, PERIOD_NOUN, type Terms } from "@/lib/pricing/catalog";
import { named, nameOf, type PriceBook, seatRate } from "@/lib/pricing/catalog";
import { countOf, type Currency, formatMoney, type Minor } from "@/lib/pricing/money";

interface TiersProps {
  currency: Currency;
  catalog: PriceBook;
  terms: Terms;
  /** What they cost this organization, which may be less than the catalog says. */
  price: Minor;
  onTake(seats: string): void;
}

export function Tiers(props: TiersProps): ReactNode {
  const { currency, catalog } = props;
  const { plan, seats } = props.terms;
  const { tiers } = catalog;
  if (tiers.length === 1) return null;
  const reached = tiers.findLast(({ fromSeats }) => seats >= fromSeats);
  return (
    <div>
      <h3 className="text-sm font-medium">
        Volume prices for {nameOf(named(catalog, props.terms))}
      </h3>

      <ul className="mt-2 flex flex-wrap gap-x-1 gap-y-2 text-xs sm:text-sm">
        {tiers.map((tier, index) => (
          <li
            key={tier.fromSeats}
            aria-current={tier === reached}
            className="grow basis-1/5 border-t-4 border-line pt-1.5 pr-1 whitespace-nowrap text-muted aria-[current=true]:border-brand aria-[current=true]:text-ink"
          >
            {seatRange(catalog, index)}{" "}
            <span className="block text-sm font-semibold">
              {formatMoney(seatRate(catalog, plan, tier.fromSeats), currency)}
            </span>
          </li>
        ))}
      </ul>
      {/* Its height is kept, or the seat buttons would move from under the payer's thumb. */}
      <p
        aria-live="polite"
        className="mt-3 flex min-h-15 items-center rounded-xl bg-sunken px-3 py-2 text-sm text-muted has-[button]:bg-good-soft has-[button]:text-ink"
      >
        <Advice {...props} />
      </p>
    </div>
  );
}

function Advice({ currency, catalog, terms, price, onTake }: TiersProps): ReactNode {
  const larger = cheaperWithMoreSeats(catalog, terms);
  if (!larger || larger.price >= price)
    return "The rate for your seat count applies to every seat.";
  const saving = formatMoney(price - larger.price, currency);
  const seats = countOf(larger.seats, "seat");
  return (
    <span>
      {seats} would cost {saving} less a {PERIOD_NOUN[terms.cycle]}.{" "}
      <button type="button" className="link" onClick={() => onTake(String(larger.seats))}>
        Take {seats}
      </button>
    </span>
  );
}
