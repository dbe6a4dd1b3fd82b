import type { ReactNode } from "react";
import { cx } from "@/components/ui/cx";

export interface Seller {
  name: string;
  email: string | null;
  phone: string | null;
}

/** How to reach the seller. Nothing, if they have given no way. */
export function SellerContact(props: { seller: Seller; className?: string }): ReactNode {
  const { name, email, phone } = props.seller;
  if (!email && !phone) return null;
  return (
    <p className={cx("text-center text-sm text-muted", props.className)}>
      Questions? Reach {name}{" "}
      {phone && (
        <>
          on{" "}
          <a className="link whitespace-nowrap" href={`tel:${phone.replace(/[^\d+]/g, "")}`}>
            {phone}
          </a>
        </>
      )}
      {phone && email && " or "}
      {email && (
        <>
          at{" "}
          <a className="link" href={`mailto:${email}`}>
            {email}
          </a>
        </>
      )}
      .
    </p>
  );
}
