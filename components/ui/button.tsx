import type { ComponentProps, ReactNode } from "react";
import { cx } from "./cx";
import { Spinner } from "./icon";

const VARIANTS = {
  primary: "border-transparent bg-brand text-on-brand hover:bg-brand/90",
  secondary: "border-edge/60 bg-surface text-ink hover:bg-sunken",
  quiet: "border-transparent text-brand hover:bg-sunken",
  danger: "border-transparent bg-bad text-surface hover:bg-bad/90",
};

const SIZES = { normal: "min-h-11 px-4 py-2", small: "min-h-10 px-3 py-1 text-sm" };

export interface Look {
  variant?: keyof typeof VARIANTS;
  size?: keyof typeof SIZES;
  className?: string;
}

export function buttonClass({ variant = "secondary", size = "normal", className }: Look): string {
  return cx(
    "inline-flex items-center justify-center gap-2 rounded-control border text-center leading-tight font-semibold disabled:opacity-50",
    VARIANTS[variant],
    SIZES[size],
    className,
  );
}

export interface ButtonProps extends ComponentProps<"button">, Look {
  /** Shows a spinner and ignores presses, but keeps the keyboard's focus. */
  busy?: boolean;
}

export function Button(props: ButtonProps): ReactNode {
  const { variant, size, className, busy, children, ...rest } = props;
  return (
    <button
      type="button"
      {...rest}
      {...(busy && { "aria-disabled": true, onClick: (event) => event.preventDefault() })}
      className={buttonClass({ variant, size, className })}
    >
      {busy && <Spinner />}
      {children}
    </button>
  );
}
