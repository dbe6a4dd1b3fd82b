import type { ReactNode } from "react";
import { ConsolePage } from "@/components/console/parts/page";
import { CreateKey, Keys } from "@/components/console/keys/keys";

export const metadata = { title: "Service keys" };

export default function KeysPage(): ReactNode {
  return (
    <ConsolePage
      title="Service keys"
      description={
        <>
          A key lets a program of yours call the{" "}
          <a href="/docs" className="link">
            operator API
          </a>
          . Keep it on a server, never in a browser or an app.
        </>
      }
      action={<CreateKey />}
    >
      <Keys />
    </ConsolePage>
  );
}
