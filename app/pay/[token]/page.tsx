import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { LinkPage } from "@/components/billing/link/link-page";
import { LinkReturn } from "@/components/billing/link/link-return";
import { Progress } from "@/components/billing/wait/progress";
import { readPayLink } from "@/lib/billing/pay-links/open";
import { Refusal } from "@/lib/platform/errors";
import { appContext } from "@/lib/runtime";

interface PayLinkProps extends PageProps {
  params: Promise<{ token: string }>;
}

export default async function PayLink(props: PayLinkProps): Promise<ReactNode> {
  const [params, { reference }] = await Promise.all([props.params, readQuery(props)]);
  // Next leaves it encoded, and a chat app may have added a bracket or a space.
  const token = params.token.replace(/%.*/, "");
  const ctx = appContext();
  const { sandboxUrl } = ctx.settings;
  const quote = await readPayLink(ctx, token).catch((error: unknown) => {
    if (error instanceof Refusal) return error;
    throw error;
  });
  if (!(quote instanceof Refusal)) return <LinkPage {...{ token, quote, reference, sandboxUrl }} />;
  if (reference) return <LinkReturn reference={reference} sandboxUrl={sandboxUrl} />;
  const standing =
    quote.code === "pay_link_paid"
      ? ({ tone: "good", icon: "check", headline: "Already paid" } as const)
      : ({ tone: "neutral", icon: "lock", headline: "This link does not work" } as const);
  return (
    <div className="px-5 py-8">
      <Progress standing={{ ...standing, detail: quote.message }} secondsLeft={0} />
    </div>
  );
}
