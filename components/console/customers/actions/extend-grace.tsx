"use client";

import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Field } from "@/components/ui/field";
import { ActionDialog } from "../../parts/action-dialog";
import { about, type Changed, type Props } from "./shared";

export function ExtendGrace({ customer, subject }: Props): ReactNode {
  const { dateTime } = formatFor(customer.currency);
  return (
    <ActionDialog<Changed>
      {...about(customer, "grace")}
      opener="Extend grace"
      subject={subject}
      title={`More time for ${customer.name}`}
      action="Extend grace"
      done={({ data }) =>
        data.graceEndsAt
          ? `Access now lasts until ${dateTime(data.graceEndsAt)}.`
          : "The renewal is paid."
      }
    >
      {(errors) => (
        <>
          <p className="text-sm text-muted">
            {customer.status === "suspended"
              ? "Access returns now, for seven days at least, and the renewal falls due today. A saved method is tried again from tomorrow."
              : "Access goes on for longer. The unpaid period keeps its dates, so these days are not free."}{" "}
            The payer is mailed the new date and a pay link.
          </p>
          <Field
            label="Days to add"
            name="days"
            inputMode="numeric"
            defaultValue={7}
            required
            error={errors.days}
          />
        </>
      )}
    </ActionDialog>
  );
}
