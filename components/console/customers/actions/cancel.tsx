"use client";

import type { ReactNode } from "react";
import { ActionDialog } from "../../parts/action-dialog";
import { about, type Props } from "./shared";

export function Cancel({ customer }: Props): ReactNode {
  return (
    <ActionDialog
      {...about(customer, "cancel")}
      opener="Cancel subscription"
      title={`Cancel the subscription of ${customer.name}`}
      action="Cancel subscription"
      danger
      done="The subscription is cancelled."
    >
      <p className="text-sm text-muted">
        It runs to the end of the paid time, or ends now if none is left. Nothing is refunded, and
        the payer is told.
      </p>
    </ActionDialog>
  );
}
