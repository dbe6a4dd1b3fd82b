"use client";

import type { ReactNode } from "react";
import { serverTime } from "@/components/api";
import { Badge } from "@/components/ui/badge";
import type { CouponView } from "@/lib/contract/catalog";
import { formatCount } from "@/lib/pricing/money";
import { ActionDialog } from "../parts/action-dialog";
import { ListTable } from "../parts/route-tables";
import type { Column } from "../parts/table";
import { Time } from "../parts/time";

/** Why nobody else can redeem it, if so. */
function closedBecause(coupon: CouponView): string | null {
  const { withdrawnAt, expiresAt, maxRedemptions, redemptions } = coupon;
  if (withdrawnAt) return "Withdrawn";
  if (expiresAt && Date.parse(expiresAt) < serverTime()) return "Expired";
  return maxRedemptions && redemptions >= maxRedemptions ? "Used up" : null;
}

const COLUMNS: Column<CouponView>[] = [
  { header: "Code", cell: ({ code }) => <span className="font-mono font-medium">{code}</span> },
  {
    header: "Gives",
    cell: ({ description, periods }) => (periods ? description : `${description}, for ever`),
  },
  {
    header: "Covers",
    cell: ({ plans, billingCycle, currency }) =>
      [plans?.join(", ") ?? "Every plan", billingCycle, currency].filter(Boolean).join(" · "),
  },
  {
    header: "Redeemed",
    numeric: true,
    cell: ({ redemptions, maxRedemptions: most }) =>
      `${formatCount(redemptions)}${most ? ` of ${formatCount(most)}` : ""}`,
  },
  { header: "Expires", cell: ({ expiresAt }) => (expiresAt ? <Time at={expiresAt} /> : "Never") },
  {
    header: "Status",
    cell(coupon) {
      const closed = closedBecause(coupon);
      return <Badge tone={closed ? "neutral" : "good"}>{closed ?? "Open"}</Badge>;
    },
  },
  {
    header: "Actions",
    hideHeader: true,
    cell: (coupon) =>
      !closedBecause(coupon) && (
        <ActionDialog
          opener="Withdraw"
          subject={coupon.code}
          needs="admin"
          title={`Withdraw ${coupon.code}?`}
          action="Withdraw coupon"
          path={`/coupons/${coupon.code}`}
          method="DELETE"
          danger
          done="The coupon is withdrawn."
        >
          <p>Nobody else can redeem it. Those who hold it keep it. This cannot be undone.</p>
        </ActionDialog>
      ),
  },
];

export function Coupons(): ReactNode {
  return (
    <ListTable
      path="/coupons"
      label="Coupons"

      rowKey={({ code }) => code}
      columns={COLUMNS}
      empty="No coupons yet."
    />
  );
}
