"use client";

import { type ComponentProps, type ReactNode, useState } from "react";
import { useAnnounce } from "@/components/ui/announcer";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { useReady } from "@/components/ui/use-ready";
import { useReloadLists } from "./list";

interface DialogFormProps<Values> extends ComponentProps<typeof Form<Values>> {
  /** The words on the button that opens it. */
  opener: string;
  /** Whom or what it is about, which tells the buttons of a list apart for a screen reader. */
  subject?: string;
  title: string;
  /** Announced after a success. */
  done?: string;
}

/** A button that opens a form in a dialog. On success the lists are loaded again, and it closes. */
export function DialogForm<Values>(props: DialogFormProps<Values>): ReactNode {
  const { opener, subject, title, done, onSubmit, ...form } = props;
  const [open, setOpen] = useState(false);
  const ready = useReady();
  const reloadLists = useReloadLists();
  const announce = useAnnounce();
  const close = (): void => setOpen(false);

  async function submit(values: Values): Promise<void> {
    await onSubmit(values);
    await reloadLists();
    close();
    if (done) announce(done);
  }
  return (
    <>
      <Button
        size="small"
        variant={subject ? "secondary" : "primary"}
        aria-label={subject && `${opener}: ${subject}`}
        disabled={!ready}
        onClick={() => setOpen(true)}
      >
        {opener}
      </Button>
      {open && (
        <Dialog title={title} onClose={close}>
          <div className="text-base">
            <Form {...form} onCancel={close} onSubmit={submit} />
          </div>
        </Dialog>
      )}
    </>
  );
}
