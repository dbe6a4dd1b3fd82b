"use client";

import { type ComponentProps, type ReactNode, useState } from "react";
import { cx } from "@/components/ui/cx";
import { Field, Labelled } from "@/components/ui/field";

export function EmailField(props: Partial<ComponentProps<typeof Field>>): ReactNode {
  return (
    <Field
      label="Email"
      name="email"
      type="email"
      autoComplete="username"
      autoCapitalize="none"
      spellCheck={false}
      required
      {...props}
    />
  );
}

interface PasswordFieldProps {
  label?: string;
  name?: string;
  /** Being chosen, and not recalled. */
  isNew?: boolean;
  error?: string;
}

/** It can be shown, which on a phone beats typing it twice. */
export function PasswordField(props: PasswordFieldProps): ReactNode {
  const { label = "Password", name = "password", isNew, error } = props;
  const [shown, setShown] = useState(false);
  return (
    <Labelled
      label={label}
      error={error}
      hint={isNew && "At least 8 characters. A few unrelated words work well."}
    >
      {(control) => (
        <div className="relative">
          <input
            {...control}
            className={cx(control.className, "pr-16")}
            name={name}
            type={shown ? "text" : "password"}
            autoComplete={isNew ? "new-password" : "current-password"}
            autoCapitalize="none"
            spellCheck={false}
            required
          />
          <button
            type="button"
            className="absolute inset-y-0 right-0 w-16 rounded-control text-sm font-semibold text-brand -outline-offset-4"
            onClick={() => setShown(!shown)}
          >
            {shown ? "Hide" : "Show"}
            <span className="sr-only"> password</span>
          </button>
        </div>
      )}
    </Labelled>
  );
}
