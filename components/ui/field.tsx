import { type ComponentProps, type ReactNode, useId } from "react";
import { cx } from "./cx";
import { Icon } from "./icon";

const CONTROL_CLASS =
  "block min-h-11 w-full min-w-0 rounded-control border border-edge bg-surface px-3 py-2 text-base text-ink placeholder:text-muted focus-visible:outline-offset-0 disabled:opacity-60 aria-invalid:border-bad aria-invalid:outline-bad";

interface Labelling {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  hint?: ReactNode;
  /** Takes the hint's place. */
  error?: string;
  /** For the wrapper. */
  className?: string;
}

interface ControlProps {
  id: string;
  className: string;
  "aria-invalid": boolean;
  "aria-describedby": string | undefined;
}

/** A label, a hint and an error around any control. */
export function Labelled(
  props: Labelling & { children(control: ControlProps): ReactNode },
): ReactNode {
  const { label, hideLabel, hint, error, className, children } = props;
  const id = useId();
  const note = error || hint;
  return (
    <div className={className}>
      <label htmlFor={id} className={hideLabel ? "sr-only" : "mb-1.5 block text-sm font-medium"}>
        {label}
      </label>
      {children({
        id,
        className: CONTROL_CLASS,
        "aria-invalid": Boolean(error),
        "aria-describedby": note ? `${id}-note` : undefined,
      })}
      <div id={`${id}-note`} aria-live="polite">
        {note && <p className={cx("mt-1.5 text-sm", error ? "text-bad" : "text-muted")}>{note}</p>}
      </div>
    </div>
  );
}

export function Field(props: Labelling & ComponentProps<"input">): ReactNode {
  const { label, hideLabel, hint, error, className, ...input } = props;
  return (
    <Labelled {...{ label, hideLabel, hint, error, className }}>
      {(control) => <input {...control} {...input} />}
    </Labelled>
  );
}

export function Select(props: Labelling & ComponentProps<"select">): ReactNode {
  const { label, hideLabel, hint, error, className, ...select } = props;
  return (
    <Labelled {...{ label, hideLabel, hint, error, className }}>
      {(control) => (
        <div className="relative">
          <select {...control} {...select} className={cx(CONTROL_CLASS, "appearance-none pr-9")} />
          <Icon name="down" className="pointer-events-none absolute top-3.5 right-3 size-4" />
        </div>
      )}
    </Labelled>
  );
}
