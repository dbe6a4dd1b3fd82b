import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { PlanOffer } from "@/components/catalog/plan-offer";
import { Logo } from "@/components/shell/logo";
import { ButtonLink } from "@/components/ui/button-link";
import { readCatalog } from "@/lib/billing/catalog/read";
import { findGateway } from "@/lib/context";
import { plansOffered } from "@/lib/pricing/catalog";
import { countOf, CURRENCIES, type Currency } from "@/lib/pricing/money";
import { appContext } from "@/lib/runtime";

export const generateMetadata = (): Metadata => ({
  title: "Pricing",
  robots: { index: appContext().settings.mode === "live" },
});

const MARKETS: Record<Currency, { country: string; ways: string }> = {
  KES: { country: "Kenya", ways: "by M-Pesa or card" },
  PHP: { country: "Philippines", ways: "through Maya" },
};

export default async function PricingPage(props: PageProps): Promise<ReactNode> {
  const ctx = appContext();
  const asked = (await readQuery(props)).currency?.toUpperCase();
  const sold = CURRENCIES.filter((each) => findGateway(ctx, each));
  const currency = sold.find((each) => each === asked) ?? sold[0] ?? notFound();
  const catalog = await readCatalog(ctx.db, currency);
  const freeMonths = 12 - catalog.monthsBilledYearly;
  return (
    <div className="mx-auto w-full max-w-6xl px-4 pb-12">
      <header className="flex items-center justify-between py-4">
        <Logo />
        <ButtonLink href="/sign-in" size="small">
          Sign in
        </ButtonLink>
      </header>
      <main className="space-y-6 pt-4 sm:space-y-8 sm:pt-8">
        <div className="mx-auto max-w-xl text-center">
          <h1 className="text-3xl font-semibold tracking-tight sm:text-4xl">Pricing</h1>
          <p className="mt-3 text-muted">
            Pay {ctx.settings.seller.name} {MARKETS[currency].ways}, each month or each year.
            {freeMonths > 0 && ` Pay yearly and get ${countOf(freeMonths, "month")} free.`}
          </p>
        </div>
        {sold.length > 1 && <CurrencyLinks sold={sold} shown={currency} />}
        <div className="flex flex-wrap justify-center gap-4">
          {plansOffered(catalog).map((offer) => (
            <PlanOffer key={offer.plan} currency={currency} catalog={catalog} offer={offer} />
          ))}
        </div>
        <p className="text-center text-sm text-muted">
          Prices include any VAT.
          {catalog.tiers.length > 1 && " The rate for your team's size applies to every seat."} You
          can change your plan or cancel it at any time.
        </p>
      </main>
    </div>
  );
}

function CurrencyLinks({ sold, shown }: { sold: Currency[]; shown: Currency }): ReactNode {
  return (
    <nav aria-label="Currency" className="mx-auto flex w-fit rounded-control bg-sunken p-0.5">
      {sold.map((currency) => (
        <a
          key={currency}
          href={`/pricing?currency=${currency}`}
          aria-current={currency === shown ? "page" : undefined}
          className="flex min-h-10 items-center rounded-lg border border-transparent px-4 text-sm font-medium text-muted aria-[current]:border-edge aria-[current]:bg-surface aria-[current]:text-ink"
        >
          {MARKETS[currency].country} ({currency})
        </a>
      ))}
    </nav>
  );
}
