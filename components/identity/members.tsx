"use client";

import type { ReactNode } from "react";
import { api } from "@/components/api";
import { formatFor } from "@/components/format";
import { orgHref } from "@/components/org-href";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import type { MemberView, OrganizationView } from "@/lib/contract/identity";
import { DialogForm } from "./dialog-form";
import { List, Row } from "./list";
import { RoleChoice } from "./role-choice";
import { ROLES } from "./roles";
import { goTo } from "./session";
import type { TeamAccess } from "./team-access";

const isOnlyOwner = (member: MemberView, all: MemberView[]): boolean =>
  all.every(({ id, role }) => role !== "owner" || id === member.id);

export function Members(access: TeamAccess): ReactNode {
  const { organization, userId, managed } = access;
  return (
    <Card
      title="Members"
      description={managed.length === 0 && "Only an owner or an admin can change the team."}
    >
      <List<MemberView> name="members" organizationId={organization.id}>
        {(member, all) => (
          <Row
            key={member.id}
            title={member.name ?? member.email}
            badges={
              <>
                <Badge>{ROLES[member.role].label}</Badge>
                {member.id === userId && <Badge tone="info">You</Badge>}
              </>
            }
            detail={`${member.name ? `${member.email} · ` : ""}Joined ${formatFor(organization.currency).date(member.joinedAt)}`}
          >
            {member.id === userId && isOnlyOwner(member, all) ? (
              "To leave or step down, make someone else an owner."
            ) : (
              <MemberActions {...access} member={member} />
            )}
          </Row>
        )}
      </List>
    </Card>
  );
}

function MemberActions(props: TeamAccess & { member: MemberView }): ReactNode {
  const { organization, userId, managed, member } = props;
  const path = `/v1/members/${member.id}`;
  const organizationId = organization.id;
  const isSelf = member.id === userId;
  const leave = isSelf && <Leave organization={organization} />;
  if (!managed.includes(member.role)) {
    return leave || (managed.length > 0 && "Only an owner can change an owner.");
  }

  async function changeRole(body: unknown): Promise<void> {
    await api(path, { method: "PATCH", organizationId, body });
    // What the page offers depends on one's own role.
    if (isSelf) await goTo(orgHref("/team", organizationId));
  }
  return (
    <>
      <DialogForm
        opener="Change role"
        subject={member.email}
        title="Change role"
        action="Save"
        done="The role is changed."
        onSubmit={changeRole}
      >
        <p>{isSelf ? "This is your own role." : `For ${member.email}.`} It applies at once.</p>
        <RoleChoice allowed={managed} initial={member.role} />
      </DialogForm>
      {leave || (
        <DialogForm
          opener="Remove"
          subject={member.email}
          title="Remove this member?"
          action="Remove"
          done={`${member.email} is removed.`}
          danger
          onSubmit={() => api(path, { method: "DELETE", organizationId })}
        >
          <p>
            {member.email} loses access to {organization.name} at once, and so do their API tokens.
          </p>
        </DialogForm>
      )}
    </>
  );
}

export function Leave({ organization }: { organization: OrganizationView }): ReactNode {
  async function leave(): Promise<void> {
    await api(`/v1/organizations/${organization.id}/leave`, { method: "POST" });
    await goTo("/billing");
  }
  return (
    <DialogForm
      opener="Leave"
      subject={organization.name}
      title="Leave this organization?"
      action="Leave"
      danger
      onSubmit={leave}
    >
      <p>You lose access to {organization.name} at once, and need an invitation to come back.</p>
    </DialogForm>
  );
}
