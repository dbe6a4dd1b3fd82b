import type { ReactNode } from "react";
import { Coupons } from "@/components/console/coupons/coupons";
import { CreateCoupon } from "@/components/console/coupons/create-coupon";
import { ConsolePage } from "@/components/console/parts/page";

export const metadata = { title: "Coupons" };

export default function CouponsPage(): ReactNode {
  return (
    <ConsolePage
      title="Coupons"
      description="A payer types the code when they pay. An organization holds one coupon at a time, and uses each code once."
      action={<CreateCoupon />}
    >
      <Coupons />
    </ConsolePage>
  );
}
