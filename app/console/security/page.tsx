import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { Security } from "@/components/console/security/security";

export const metadata = { title: "Your security" };

export default function SecurityPage(): ReactNode {
  return (
    <ConsolePage
      title="Your security"
      description={
        <>
          Your password, address and signed-in browsers are in{" "}
          <a href="/account" className="link">
            your account
          </a>
          .
        </>
      }
    >
      <Security />
    </ConsolePage>
  );
}
