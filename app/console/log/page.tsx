import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { Log } from "@/components/console/log/log";

export const metadata = { title: "Log" };

export default function LogPage(): ReactNode {
  return (
    <ConsolePage
      title="Log"
      description="Every change made by staff, a key or a command. Nobody can edit it."
    >
      <Log />
    </ConsolePage>
  );
}
