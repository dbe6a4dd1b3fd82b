"use client";

import { type ReactNode, useState } from "react";
import { ApiError, type ApiOptions, newIdempotencyKey } from "@/components/api";
import { useAnnounce } from "@/components/ui/announcer";
import { Button } from "@/components/ui/button";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Field } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Notice } from "@/components/ui/notice";
import { useReady } from "@/components/ui/use-ready";
import { type Power, useStaff } from "./staff";
import { operatorApi, useRefresh } from "./use-operator";

type Errors = Record<string, string>;

interface ActionProps<Reply> {
  /** The words on the button that opens it. */
  opener: string;
  /** Whom or what it is about, which tells the buttons of a list apart for a screen reader. */
  subject?: string;
  primary?: boolean;
  /** Staff without this see no button. */
  needs?: Power;
  /** Hides the button, and leaves open a dialog whose own action has just made it needless. */
  hidden?: boolean;
  title: string;
  wide?: boolean;
  /** The words on the button that does it. */
  action: string;
  danger?: boolean;
  /** Under /v1/operator. */
  path: string;
  method?: ApiOptions["method"];
  /** Makes the request from the named inputs, which are otherwise sent as they are. */
  body?(values: Record<string, string>): object;
  /** Under the Why field, if anyone but staff will read it. False leaves the field out. */
  why?: string | false;
  /** Announced after a success. */
  done?: string | ((reply: Reply) => string);
  onDone?(reply: Reply): void;
  /** Keeps the dialog open to show this: a secret that is given once. */
  result?(reply: Reply): ReactNode;
  children?: ReactNode | ((errors: Errors) => ReactNode);
}

/** A button that opens a form, asks why, sends it once, and loads the page's data again. */
export function ActionDialog<Reply = unknown>(props: ActionProps<Reply>): ReactNode {
  const { opener, subject, primary, needs } = props;
  const ready = useReady();
  // One key for as long as it is open, so that a second try after a lost answer repeats nothing.
  const [key, setKey] = useState<string | null>(null);
  const { can } = useStaff();
  if (needs && !can(needs)) return null;
  return (
    <>
      {!props.hidden && (
        <Button
          size="small"
          variant={primary ? "primary" : "secondary"}
          aria-label={subject && `${opener}: ${subject}`}
          disabled={!ready}
          onClick={() => setKey(newIdempotencyKey())}
        >
          {opener}
        </Button>
      )}
      {key && <OpenAction {...props} idempotencyKey={key} close={() => setKey(null)} />}
    </>
  );
}

function OpenAction<Reply>(
  props: ActionProps<Reply> & { idempotencyKey: string; close(): void },
): ReactNode {
  const { path, method = "POST", idempotencyKey, done, result, children, close } = props;
  const { why = "Kept in the log, with your name." } = props;
  const [shown, setShown] = useState<ReactNode>(null);
  const [stray, setStray] = useState("");
  const refresh = useRefresh();
  const announce = useAnnounce();

  async function submit(values: Record<string, string>): Promise<void> {
    setStray("");
    const body = { reason: values.reason, ...(props.body?.(values) ?? values) };
    const sent = operatorApi<Reply>(path, { method, body, idempotencyKey });
    const reply = await sent.catch((error: unknown) => {
      // A fault in a field that the form lacks would otherwise be shown nowhere.
      const faulty = error instanceof ApiError ? Object.keys(error.details) : [];
      if (faulty.some((name) => !(name in values))) setStray((error as ApiError).message);
      throw error;
    });
    if (result) setShown(result(reply));
    await refresh();
    props.onDone?.(reply);
    if (done) announce(typeof done === "string" ? done : done(reply));
    if (!result) close();
  }
  const fields = (errors: Errors): ReactNode => (
    <>
      {typeof children === "function" ? children(errors) : children}
      {why && (
        <Field label="Why" name="reason" autoComplete="off" hint={why} error={errors.reason} />
      )}
      {stray && <Notice tone="bad">{stray}</Notice>}
    </>
  );
  return (
    <Dialog title={props.title} wide={props.wide} onClose={close}>
      <div className="text-left text-base font-normal whitespace-normal">
        {shown ? (
          <>
            <div className="space-y-4">{shown}</div>
            <DialogActions>
              <Button variant="primary" autoFocus onClick={close}>
                Done
              </Button>
            </DialogActions>
          </>
        ) : (
          <Form action={props.action} danger={props.danger} onCancel={close} onSubmit={submit}>
            {fields}
          </Form>
        )}
      </div>
    </Dialog>
  );
}
