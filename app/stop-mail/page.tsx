import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { StopMailChoices } from "@/components/identity/stop-mail-choices";
import { PlainFrame } from "@/components/shell/plain-frame";
import { readStopToken, whatIsStopped } from "@/lib/identity/mail-stops";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Stop mail" };

export default async function StopMailPage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await readQuery(props);
  const ctx = appContext();
  const to = readStopToken(ctx, token);
  if (!to) {
    return (
      <PlainFrame title="This link does not work">
        <p className="text-muted">Open the link at the foot of the latest mail that we sent you.</p>
      </PlainFrame>
    );
  }
  return (
    <PlainFrame title="Stop our mail" description={`One of our users gave us ${to.email}.`}>
      <StopMailChoices
        token={token}
        aboutOrganization={to.organizationId !== null}
        stopped={await whatIsStopped(ctx.db, to)}
      />
    </PlainFrame>
  );
}
