import type { ReactNode } from "react";
import { Checkbox } from "@/components/ui/choice";
import type { MethodView } from "@/lib/contract/methods";
import { useBilling } from "../context";
import { isUsable } from "./problem";

/** The default, unless renewals would pass it over for any other method. */
export const workingDefault = (methods: MethodView[]): MethodView | undefined =>
  methods.find((method) => method.isDefault && isUsable(method));

interface DefaultChoiceProps {
  noun: "card" | "number";
  /** Left out where the payer has no say. */
  choice?: { checked: boolean; onChange(checked: boolean): void };
}

/** Says where renewals will go once a method other than the default has been used or added. */
export function DefaultChoice({ noun, choice }: DefaultChoiceProps): ReactNode {
  const current = workingDefault(useBilling().methods);
  if (!current) return <p className="text-sm text-muted">Renewals will go to this {noun}.</p>;
  if (!choice) return null;
  return (
    <Checkbox {...choice}>
      Use this {noun} for renewals, instead of {current.label}
    </Checkbox>
  );
}
