import type { ReactNode } from "react";
import { counted, PERIOD_NOUN } from "@/components/format";
import { cheaperWithMoreSeats, listPrice, type Terms } from "@/lib/pricing/catalog";
import { named, nameOf, type PriceBook, seatRate } from "@/lib/pricing/catalog";
import { type Currency, formatCount, formatMoney } from "@/lib/pricing/money";

interface TiersProps {
  currency: Currency;
  catalog: PriceBook;
  terms: Terms;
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

      <ul className="mt-2 grid auto-cols-fr grid-flow-col gap-1 text-xs sm:text-sm">
        {tiers.map((tier, index) => {
          const next = tiers[index + 1];
          return (
            <li
              key={tier.fromSeats}
              aria-current={tier === reached}
              className="border-t-4 border-line pt-1.5 text-muted aria-[current=true]:border-brand aria-[current=true]:text-ink"
            >
              {formatCount(tier.fromSeats)}
              {next ? `–${formatCount(next.fromSeats - 1)}` : "+"}{" "}
              <span className="block text-sm font-semibold">
                {formatMoney(seatRate(catalog, plan, tier.fromSeats), currency)}
              </span>
            </li>
          );
        })}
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

function Advice({ currency, catalog, terms, onTake }: TiersProps): ReactNode {
  const larger = cheaperWithMoreSeats(catalog, terms);
  if (!larger) return "The rate for your seat count applies to every seat.";
  const saving = formatMoney(listPrice(catalog, terms) - larger.price, currency);
  const seats = counted(larger.seats, "seat");
  return (
    <span>
      {seats} would cost {saving} less a {PERIOD_NOUN[terms.cycle]}.{" "}
      <button type="button" className="link" onClick={() => onTake(String(larger.seats))}>
        Take {seats}
      </button>
    </span>
  );
}
