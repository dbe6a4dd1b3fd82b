import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { requireViewer } from "@/app/viewer";
import { Invitations } from "@/components/identity/invitations";
import { Leave, Members } from "@/components/identity/members";
import type { TeamAccess } from "@/components/identity/team-access";
import { AppShell } from "@/components/shell/app-shell";
import { Announcer } from "@/components/ui/announcer";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { can, rolesManagedBy } from "@/lib/identity/permissions";

export const metadata = { title: "Team" };

export default async function TeamPage(props: PageProps): Promise<ReactNode> {
  const viewer = await requireViewer((await readQuery(props)).org, "/team");
  const { organization, user } = viewer;
  return (
    <AppShell viewer={viewer} section="/team" title="Team">
      {organization && (
        <Team
          organization={organization}
          userId={user.id}
          managed={rolesManagedBy(organization.role)}
        />
      )}
    </AppShell>
  );
}

function Team(access: TeamAccess): ReactNode {
  const { organization } = access;
  if (!can(organization.role, "members:read")) {
    return (
      <Card>
        <EmptyState
          icon="lock"
          title={`You are a member of ${organization.name}`}
          action={<Leave organization={organization} />}
        >
          That role does not show the team or billing. An owner or an admin can change your role.
        </EmptyState>
      </Card>
    );
  }
  return (
    <Announcer>
      <Members {...access} />
      <Invitations {...access} />
    </Announcer>
  );
}
