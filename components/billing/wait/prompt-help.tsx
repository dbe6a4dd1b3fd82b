import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";

interface PromptHelpProps {
  onWrongNumber(): void;
  onSendAgain(): void;
  sending: boolean;
}

/** What to do when no M-Pesa prompt shows on the phone. */
export function PromptHelp({ onWrongNumber, onSendAgain, sending }: PromptHelpProps): ReactNode {
  // The second half of a double tap on Pay can land here.
  return (
    <>
      <Button onClick={({ detail }) => detail > 1 || onWrongNumber()}>Wrong number?</Button>
      <Button busy={sending} onClick={({ detail }) => detail > 1 || onSendAgain()}>
        Send again
      </Button>
    </>
  );
}
