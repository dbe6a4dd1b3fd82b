import type { ComponentProps, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Checkbox } from "@/components/ui/choice";
import { cx } from "@/components/ui/cx";
import { Field, Labelled } from "@/components/ui/field";
import { Icon } from "@/components/ui/icon";
import { MAX_PLANS } from "@/lib/pricing/catalog";
import { type DraftProps, keyFor, nextId, type PlanDraft } from "./draft";

const BLANK = { plan: "", name: "", markup: "0", description: "", features: "", forSale: true };

export function PlanFields(props: DraftProps): ReactNode {
  const { plans } = props.draft;
  const add = (): void =>
    props.onChange({ plans: [...plans, { ...BLANK, id: nextId(plans), isNew: true }] });
  return (
    <>
      {plans.map((plan, index) => (
        <PlanCard key={plan.id} {...props} plan={plan} index={index} />
      ))}
      <Button size="small" disabled={plans.length >= MAX_PLANS} onClick={add}>
        <Icon name="plus" className="size-4" /> Add a plan
      </Button>
    </>
  );
}

function PlanCard(props: DraftProps & { plan: PlanDraft; index: number }): ReactNode {
  const { currency, errors, plan, index, onChange } = props;
  const { plans } = props.draft;
  const edit = (part: Partial<PlanDraft>): void =>
    onChange({ plans: plans.with(index, { ...plan, ...part }) });
  const bind = (
    field: "name" | "plan" | "markup" | "description" | "features",
  ): { value: string; error?: string; onChange(event: { target: { value: string } }): void } => ({
    value: plan[field],
    error: errors[`plans.${index}.${field}`],
    onChange: ({ target }) => edit({ [field]: target.value }),
  });
  const followsName = plan.isNew && plan.plan === keyFor(plan.name);
  const rename = (name: string): void => edit({ name, ...(followsName && { plan: keyFor(name) }) });
  const badFeature = Object.keys(errors).find((path) =>
    path.startsWith(`plans.${index}.features.`),
  );
  const others = plans.toSpliced(index, 1);
  return (
    <Card title={`Plan ${index + 1}`}>
      <div className="grid gap-4 sm:grid-cols-3">
        <Field
          label="Name"
          autoComplete="off"
          autoFocus={plan.isNew}
          {...bind("name")}
          onChange={({ target }) => rename(target.value)}
        />
        <Field
          label="Key"
          hint="Programs know the plan by it, so it never changes."
          autoComplete="off"
          autoCapitalize="none"
          disabled={!plan.isNew}
          {...bind("plan")}
        />
        <Field
          label={`Markup (${currency})`}
          hint="Added to each tier's rate."
          inputMode="decimal"
          autoComplete="off"
          {...bind("markup")}
        />
      </div>
      <div className="mt-4 grid gap-4 sm:grid-cols-2">
        <Lines label="Description" maxLength={300} {...bind("description")} />
        <Lines
          label="Features"
          hint="One to a line."
          {...bind("features")}
          {...(badFeature && {
            error: `Feature ${Number(badFeature.split(".").at(-1)) + 1}: ${errors[badFeature]}`,
          })}
        />
      </div>
      <div className="mt-2 flex flex-wrap items-center gap-2">
        <div className="grow">
          <Checkbox checked={plan.forSale} onChange={(forSale) => edit({ forSale })}>
            For sale{!plan.forSale && ": no. Its subscribers keep it."}
          </Checkbox>
        </div>
        {index > 0 && (
          <Button
            variant="quiet"
            size="small"
            onClick={() => onChange({ plans: others.toSpliced(index - 1, 0, plan) })}
          >
            Move up
          </Button>
        )}
        {others.length > 0 && (
          <Button variant="quiet" size="small" onClick={() => onChange({ plans: others })}>
            Remove
          </Button>
        )}
      </div>
    </Card>
  );
}

function Lines(
  props: { label: string; hint?: string; error?: string } & ComponentProps<"textarea">,
): ReactNode {
  const { label, hint, error, ...textarea } = props;
  return (
    <Labelled label={label} hint={hint} error={error}>
      {(control) => (
        <textarea
          rows={3}
          {...control}
          {...textarea}
          className={cx(control.className, "min-h-22 field-sizing-content")}
        />
      )}
    </Labelled>
  );
}
