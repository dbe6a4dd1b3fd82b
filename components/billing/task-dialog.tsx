import type { ReactNode } from "react";
import { BillDialog } from "./bill/bill-dialog";
import { CancelDialog, RemoveMethodDialog } from "./confirmations";
import { ShareDialog } from "./link/share-dialog";
import { AddMethodDialog } from "./methods/add-method-dialog";
import { AmountDialog } from "./pay/amount-dialog";
import { InvoiceDetailsFirst } from "./pay/invoice-details";
import { PlanPicker } from "./plan/plan-picker";
import type { Task } from "./task";
import { FollowDialog } from "./wait/follow-dialog";

/** Every dialog is behind this one import, which loads when the first of them opens. */
export function TaskDialog({ task }: { task: Task }): ReactNode {
  switch (task.kind) {
    case "pick_plan":
      return <PlanPicker first={task.terms} />;
    case "bill":
    case "top_up":
    case "one_off":
      return (
        <InvoiceDetailsFirst task={task}>
          {task.kind === "bill" ? <BillDialog task={task} /> : <AmountDialog task={task} />}
        </InvoiceDetailsFirst>
      );
    case "follow":
      return <FollowDialog key={task.reference} task={task} />;
    case "cancel":
      return <CancelDialog />;
    case "share_link":
      return <ShareDialog />;
    case "add_method":
      return <AddMethodDialog task={task} />;
    case "remove_method":
      return <RemoveMethodDialog method={task.method} />;
  }
}
