"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { api } from "@/components/api";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { useReady } from "@/components/ui/use-ready";
import type { StopScope } from "@/lib/identity/mail-stops";

const STANDING: Record<StopScope, string> = {
  nothing: "Nothing is stopped.",
  organization: "You get no more mail about this organization.",
  all: "You get no more invitations, and no billing mail about any organization.",
};

interface Props {
  token: string;
  aboutOrganization: boolean;
  stopped: StopScope;
}

export function StopMailChoices({ token, aboutOrganization, ...props }: Props): ReactNode {
  const [stopped, setStopped] = useState(props.stopped);
  const ready = useReady();
  const { mutate, isPending, error } = useMutation({
    mutationFn: (stop: StopScope) =>
      api(`/v1/mail-stops/${token}?stop=${stop}`, { method: "POST" }),
    onSuccess: (_reply, stop) => setStopped(stop),
  });
  // Each button undoes itself, so that it stays where it is and keeps the focus.
  const toggle = (scope: StopScope, what: string): ReactNode => (
    <Button
      disabled={!ready}
      busy={isPending}
      onClick={() => mutate(stopped === scope ? "nothing" : scope)}
    >
      {stopped === scope ? "Resume" : "Stop"} {what}
    </Button>
  );
  return (
    <div className="grid gap-3">
      <p role="status" className="mb-2 rounded-xl bg-sunken p-3.5 text-sm">
        {STANDING[stopped]}
      </p>
      {aboutOrganization &&
        stopped !== "all" &&
        toggle("organization", "mail about this organization")}
      {toggle("all", "all mail")}
      {error && <Notice tone="bad">{error.message}</Notice>}
    </div>
  );
}
