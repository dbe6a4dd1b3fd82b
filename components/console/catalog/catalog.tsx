"use client";

import { type ReactNode, useState } from "react";
import { PlanDetails } from "@/components/catalog/plan-details";
import { Badge } from "@/components/ui/badge";
import { Button, buttonClass } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Loaded } from "@/components/ui/loaded";
import type { CatalogReply, SellerCatalog } from "@/lib/contract/catalog";
import type { Currency } from "@/lib/pricing/money";
import { countOf } from "@/lib/pricing/money";
import { CurrencyTabs, useCurrency } from "../parts/currency";
import { ConsolePage } from "../parts/page";
import { useStaff } from "../parts/staff";
import { useOperator } from "../parts/use-operator";
import { draftOf } from "./draft";
import { CatalogEditor } from "./editor";
import { MovePrices } from "./move-prices";
import { PriceTable } from "./price-table";

export function CatalogPage(): ReactNode {
  const { can } = useStaff();
  const { currency } = useCurrency();
  const query = useOperator<CatalogReply>(`/catalog/${currency}`);
  const [editing, setEditing] = useState<CatalogReply | null>(null);
  if (editing) {
    return (
      <ConsolePage title={`Edit the ${currency} catalog`}>
        <CatalogEditor
          currency={currency}
          saved={editing.data}
          version={editing.version}
          onClose={() => setEditing(null)}
        />
      </ConsolePage>
    );
  }
  const saved = query.data;
  const actions = (
    <>
      <a href={`/pricing?currency=${currency}`} className={buttonClass({ size: "small" })}>
        See the pricing page
      </a>
      {can("admin") && saved && (
        <Button size="small" variant="primary" onClick={() => setEditing(saved)}>
          Edit catalog
        </Button>
      )}
    </>
  );

  return (
    <ConsolePage title="Catalog" action={actions}>
      <CurrencyTabs />
      <Loaded query={query} label="catalog">
        {({ data }) => <Overview currency={currency} catalog={data} />}
      </Loaded>
    </ConsolePage>
  );
}

function Overview(props: { currency: Currency; catalog: SellerCatalog }): ReactNode {
  const { currency, catalog } = props;
  const { can } = useStaff();
  const year = countOf(catalog.monthsBilledYearly, "month");
  return (
    <>
      <Card title="Today's prices" description={`A seat a month, with VAT. A year costs ${year}.`}>
        <PriceTable currency={currency} draft={draftOf(catalog)} />
      </Card>
      {can("admin") && <MovePrices key={currency} currency={currency} plans={catalog.plans} />}
      <div className="grid grid-cols-1 gap-4 md:grid-cols-2 xl:grid-cols-3">
        {catalog.plans.map((plan) => (
          <Card key={plan.plan} title={plan.name} action={!plan.forSale && <Badge>Off sale</Badge>}>
            <PlanDetails {...plan} />
            {!plan.description && plan.features.length === 0 && (
              <p className="text-sm text-muted">No description or features yet.</p>
            )}
          </Card>
        ))}
      </div>
    </>
  );
}
