import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { requireViewer } from "@/app/viewer";
import { Tokens } from "@/components/identity/tokens";
import { AppShell } from "@/components/shell/app-shell";
import { Announcer } from "@/components/ui/announcer";
import { Card } from "@/components/ui/card";
import { Copyable } from "@/components/ui/copyable";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "API tokens" };

const exampleCall = (organizationId: string): string =>
  [
    `curl ${appContext().settings.appUrl}/v1/billing/subscription`,
    `-H "Authorization: Bearer $TOKEN"`,
    `-H "X-Organization-Id: ${organizationId}"`,
  ].join(" \\\n  ");

export default async function TokensPage(props: PageProps): Promise<ReactNode> {
  const viewer = await requireViewer((await readQuery(props)).org, "/tokens");
  const { organization } = viewer;
  return (
    <AppShell
      viewer={viewer}
      section="/tokens"
      title="API tokens"
      description="A token lets a program act as you. It can never do more than your role allows."
    >
      {organization && (
        <Announcer>
          <Tokens organization={organization} organizations={viewer.organizations} />
          <Card
            title="Using a token"
            description={
              <>
                This reads the subscription of {organization.name}. The{" "}
                <a href="/docs" className="link">
                  API reference
                </a>{" "}
                has every route.
              </>
            }
          >
            <Copyable name="command" text={exampleCall(organization.id)} />
          </Card>
        </Announcer>
      )}
    </AppShell>
  );
}
