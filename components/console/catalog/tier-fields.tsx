import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Icon } from "@/components/ui/icon";
import { MAX_TIERS } from "@/lib/pricing/catalog";
import { type DraftProps, nextId, type TierDraft } from "./draft";

export function TierFields({ currency, draft, errors, onChange }: DraftProps): ReactNode {
  const { tiers } = draft;
  const edit = (index: number, tier: TierDraft): void =>
    onChange({ tiers: tiers.with(index, tier) });
  const add = (): void =>
    onChange({ tiers: [...tiers, { id: nextId(tiers), fromSeats: "", rate: "" }] });
  return (
    <Card
      title="Tiers"
      description="The rate for a team's size applies to every seat, each month. Each plan adds its markup."
    >
      <div className="max-w-md space-y-3">
        {tiers.map((tier, index) => (
          <div
            key={tier.id}
            role="group"
            aria-label={`Tier ${index + 1}`}
            className="grid grid-cols-[1fr_1fr_2.75rem] items-start gap-2"
          >
            <Field
              label="From seats"
              hideLabel={index > 0}
              inputMode="numeric"
              autoComplete="off"
              disabled={index === 0}
              value={tier.fromSeats}
              error={errors[`tiers.${index}.fromSeats`]}
              onChange={({ target }) => edit(index, { ...tier, fromSeats: target.value })}
            />
            <Field
              label={`Rate (${currency})`}
              hideLabel={index > 0}
              inputMode="decimal"
              autoComplete="off"
              value={tier.rate}
              error={errors[`tiers.${index}.rate`]}
              onChange={({ target }) => edit(index, { ...tier, rate: target.value })}
            />
            {index > 0 && (
              <Button
                variant="quiet"
                className="px-0!"
                aria-label={`Remove tier ${index + 1}`}
                onClick={() => onChange({ tiers: tiers.toSpliced(index, 1) })}
              >
                <Icon name="close" />
              </Button>
            )}
          </div>
        ))}
        <Button size="small" disabled={tiers.length >= MAX_TIERS} onClick={add}>
          <Icon name="plus" className="size-4" /> Add a tier
        </Button>
        <Field
          label="Months charged for a year"
          hint="10 gives two months free."
          className="pt-2"
          inputMode="numeric"
          autoComplete="off"
          value={draft.monthsBilledYearly}
          error={errors.monthsBilledYearly}
          onChange={({ target }) => onChange({ monthsBilledYearly: target.value })}
        />
      </div>
    </Card>
  );
}
