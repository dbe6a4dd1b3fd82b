import { Fragment, type ReactNode } from "react";
import { cx } from "./cx";
import { Icon, type IconName } from "./icon";

export interface Option<Value extends string> {
  value: Value;
  label: ReactNode;
  hint?: ReactNode;
  icon?: IconName;
  disabled?: boolean;
}

interface ChoiceProps<Value extends string> {
  legend: string;
  options: Option<Value>[];
  value: Value | undefined;
  onChange(value: NoInfer<Value>): void;
}

/** The real radio button covers its label, unseen, so that it takes every tap and key. */
function Radio<Value extends string>(
  props: ChoiceProps<Value> & { option: Option<Value> },
): ReactNode {
  const { legend, option, value, onChange } = props;
  return (
    <input
      type="radio"
      name={legend}
      checked={option.value === value}
      disabled={option.disabled}
      onChange={() => onChange(option.value)}
      className="absolute inset-0 size-full appearance-none rounded-[inherit] enabled:cursor-pointer"
    />
  );
}

const BOX =
  "relative rounded-xl border border-edge/50 has-checked:border-brand has-checked:bg-brand-soft has-checked:ring-1 has-checked:ring-brand has-disabled:border-dashed has-disabled:text-muted";

/** One of a few, as a list of rows. Its children go under the chosen row. */
export function ChoiceRows<Value extends string>(
  props: ChoiceProps<Value> & { children?: ReactNode },
): ReactNode {
  return (
    <fieldset className="min-w-0 space-y-2">
      <legend className="mb-1.5 text-sm font-medium">{props.legend}</legend>
      {props.options.map((option) => (
        <Fragment key={option.value}>
          <label className={cx(BOX, "flex min-h-12 items-center gap-3 px-3 py-2")}>
            <Radio {...props} option={option} />
            {option.icon && <Icon name={option.icon} className="size-5 text-muted" />}
            <span className="min-w-0 flex-1">
              <span className="block font-medium">{option.label}</span>{" "}
              {option.hint && <span className="block text-sm text-muted">{option.hint}</span>}
            </span>
            {option.value === props.value && <Icon name="check" className="size-5 text-brand" />}
          </label>
          {option.value === props.value && props.children}
        </Fragment>
      ))}
    </fieldset>
  );
}

/** One of a few, side by side. */
export function ChoiceTiles<Value extends string>(props: ChoiceProps<Value>): ReactNode {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1.5 text-sm font-medium">{props.legend}</legend>
      <div className="grid auto-cols-fr grid-flow-col gap-2">
        {props.options.map((option) => (
          <label key={option.value} className={cx(BOX, "min-w-0 p-2.5 sm:p-4")}>
            <Radio {...props} option={option} />
            <span className="block font-semibold">{option.label}</span> {option.hint}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** One of two, as a switch. */
export function ChoiceSwitch<Value extends string>(props: ChoiceProps<Value>): ReactNode {
  return (
    <fieldset className="min-w-0">
      <legend className="mb-1.5 text-sm font-medium">{props.legend}</legend>
      <div className="flex rounded-control bg-sunken p-0.5">
        {props.options.map((option) => (
          <label
            key={option.value}
            className="relative flex min-h-10 grow items-center justify-center gap-1.5 rounded-lg border border-transparent px-2 text-sm font-medium text-muted has-checked:border-edge has-checked:bg-surface has-checked:text-ink"
          >
            <Radio {...props} option={option} />
            {option.label} {option.hint}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

interface CheckboxProps {
  checked: boolean;
  onChange(checked: boolean): void;
  children: ReactNode;
}

export function Checkbox({ checked, onChange, children }: CheckboxProps): ReactNode {
  return (
    <label className="flex min-h-11 items-center gap-3 text-sm">
      <input
        type="checkbox"
        className="size-6 shrink-0"
        checked={checked}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span>{children}</span>
    </label>
  );
}
