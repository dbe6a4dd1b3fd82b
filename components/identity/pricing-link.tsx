import Link from "next/link";
import type { ReactNode } from "react";

export function PricingLink(): ReactNode {
  return (
    <p className="mt-3">
      <Link href="/pricing" prefetch={false} className="link">
        See plans and prices
      </Link>
    </p>
  );
}
