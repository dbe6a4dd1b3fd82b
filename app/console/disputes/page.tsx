import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { Disputes } from "@/components/console/work/disputes";

export const metadata: Metadata = { title: "Disputes" };

export default function Page(): ReactNode {
  return (
    <ConsolePage
      title="Disputes"
      description="Answer each one in the gateway’s dashboard before its deadline, or it is lost."
    >
      <Disputes />
    </ConsolePage>
  );
}
