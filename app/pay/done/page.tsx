import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { LinkReturn } from "@/components/billing/link/link-return";
import { appContext } from "@/lib/runtime";

/** Where a gateway's page sends someone who paid through a link. */
export default async function PayLinkReturn(props: PageProps): Promise<ReactNode> {
  const { reference, cancelled } = await readQuery(props);
  if (!reference) notFound();
  const { sandboxUrl } = appContext().settings;
  return <LinkReturn reference={reference} cameBack={cancelled === "1"} sandboxUrl={sandboxUrl} />;
}
