"use client";

import type { ReactNode } from "react";
import { ActionDialog } from "../../parts/action-dialog";
import { about, type Props } from "./shared";

/** One dialog for both, so that its button keeps the focus. */
export function Hold({ customer }: Props): ReactNode {
  const { onHold, name } = customer;
  const action = onHold ? "Lift the hold" : "Put on hold";
  return (
    <ActionDialog
      {...about(customer, onHold ? "release" : "hold")}
      opener={action}
      title={`${action}: ${name}`}
      action={action}
      danger={!onHold}
      done={onHold ? "The hold is lifted." : "The customer is on hold."}
    >
      <p className="text-sm text-muted">
        {onHold
          ? "A renewal that fell due meanwhile is due now."
          : "Access stops at once, renewals pause and purchases are refused."}{" "}
        The payer is told.
      </p>
    </ActionDialog>
  );
}
