import { type ReactNode, useEffect, useRef, useState } from "react";
import type { ApiError } from "@/components/api";
import { Button, type ButtonProps } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";

/** The second half of a double tap on the step before lands here, and must not pay. */
export function PayButton(props: ButtonProps): ReactNode {
  return (
    <Button
      type="submit"
      variant="primary"
      onClick={(event) => event.detail > 1 && event.preventDefault()}
      {...props}
    />
  );
}

function wordingOf({ code, message, details }: ApiError): string {
  if (code === "no_answer") {
    return "We lost the connection, so we cannot tell if this went through. Press again when you are online: you will not be charged twice.";
  }
  if (code === "amount_changed") {
    return "The amount has changed, and nothing was charged. Check the new amount, then pay.";
  }
  return Object.values(details)[0] ?? message;
}

export function PayError({ error }: { error: ApiError }): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    box.current?.scrollIntoView({ block: "nearest" });
  }, [error]);
  return (
    <div ref={box}>
      <Notice tone="bad">{wordingOf(error)}</Notice>
    </div>
  );
}

/** Goes to a gateway's own page. Buttons stay busy meanwhile, as that can take seconds. */
export function useHostedPage(): { leaving: boolean; leaveFor(url: string): void } {
  const [leaving, setLeaving] = useState(false);
  useEffect(() => {
    // The back button can restore this page just as it was left.
    const stay = (): void => setLeaving(false);
    addEventListener("pageshow", stay);
    return () => removeEventListener("pageshow", stay);
  }, []);
  return {
    leaving,
    leaveFor(url) {
      setLeaving(true);
      location.assign(url);
    },
  };
}
