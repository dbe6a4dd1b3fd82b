import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { Flags } from "@/components/console/work/flags";

export const metadata: Metadata = { title: "Flags" };

export default function Page(): ReactNode {
  return (
    <ConsolePage title="Flags" description="What billing could not settle by itself.">
      <Flags />
    </ConsolePage>
  );
}
