"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef } from "react";
import { Button } from "./button";
import { cx } from "./cx";
import { DialogActions } from "./dialog";
import { Notice } from "./notice";
import { useReady } from "./use-ready";

interface FormProps<Values> {
  /** The words on its button. */
  action: string;
  danger?: boolean;
  /** For a form in a dialog, which gets a Cancel button too. */
  onCancel?(): void;
  /** Other words for that button. */
  cancel?: string;
  onSubmit(values: Values): Promise<unknown>;
  /** Given what the server said is wrong with each field. */
  children?: ReactNode | ((errors: Record<string, string>) => ReactNode);
}

/** Sends its named inputs once at a time. After a failure they keep what was typed. */
export function Form<Values>(props: FormProps<Values>): ReactNode {
  const { action, danger, cancel = "Cancel", onCancel, onSubmit, children } = props;
  const form = useRef<HTMLFormElement>(null);
  const { mutate, isPending, error } = useMutation({ mutationFn: onSubmit });
  const ready = useReady();
  useEffect(() => {
    form.current?.querySelector<HTMLElement>("dialog input[required]")?.focus();
  }, []);
  useEffect(() => {
    form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [error]);

  const details = error?.details ?? {};
  const shownByFields = typeof children === "function" && Object.keys(details).length > 0;
  const button = (
    <Button
      type="submit"
      variant={danger ? "danger" : "primary"}
      className={onCancel ? undefined : cx("w-full", (Boolean(children) || error) && "mt-6")}
      disabled={!ready}
      busy={isPending}
    >
      {action}
    </Button>
  );
  return (
    <form
      ref={form}
      method="post"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) mutate(Object.fromEntries(new FormData(event.currentTarget)) as Values);
      }}
    >
      <div className="space-y-4 empty:hidden">
        {typeof children === "function" ? children(details) : children}
        {error && !shownByFields && <Notice tone="bad">{error.message}</Notice>}
      </div>
      {onCancel ? (
        <DialogActions>
          <Button onClick={onCancel}>{cancel}</Button>
          {button}
        </DialogActions>
      ) : (
        button
      )}
    </form>
  );
}
