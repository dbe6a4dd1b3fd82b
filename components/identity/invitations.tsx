"use client";

import type { ReactNode } from "react";
import { api } from "@/components/api";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import type { InvitationView } from "@/lib/contract/identity";
import { DialogForm } from "./dialog-form";
import { EmailField } from "./fields";
import { List, Row } from "./list";
import { RoleChoice } from "./role-choice";
import { ROLES } from "./roles";
import type { TeamAccess } from "./team-access";

const SENT = "The invitation is on its way.";

const send = (organizationId: string, body: unknown): Promise<unknown> =>
  api("/v1/invitations", { organizationId, body });

export function Invitations(access: TeamAccess): ReactNode {
  const { organization, managed } = access;
  const organizationId = organization.id;
  const invite = managed.length > 0 && (
    <DialogForm
      opener="Invite"
      title="Invite someone"
      action="Send"
      done={SENT}
      onSubmit={(body) => send(organizationId, body)}
    >
      {(errors) => (
        <>
          <EmailField autoComplete="off" error={errors.email} />
          <RoleChoice allowed={managed} initial="billing" />
        </>
      )}
    </DialogForm>
  );
  const empty = (
    <EmptyState icon="people" title="No open invitations">
      {invite ? "Invite someone, and they get a link by mail." : "An owner or an admin can invite."}
    </EmptyState>
  );
  return (
    <Card title="Invitations" action={invite}>
      <List<InvitationView> name="invitations" organizationId={organizationId} empty={empty}>
        {(invitation) => <InvitationRow key={invitation.id} {...access} invitation={invitation} />}
      </List>
    </Card>
  );
}

function InvitationRow(props: TeamAccess & { invitation: InvitationView }): ReactNode {
  const { organization, managed } = props;
  const organizationId = organization.id;
  const { id, email, role, expiresAt, expired } = props.invitation;
  return (
    <Row
      title={email}
      badges={
        <>
          <Badge>{ROLES[role].label}</Badge>
          {expired && <Badge tone="warn">Expired</Badge>}
        </>
      }
      detail={`${expired ? "Expired" : "Expires"} ${formatFor(organization.currency).date(expiresAt)}`}
    >
      {managed.includes(role) ? (
        <>
          <DialogForm
            opener="Send again"
            subject={email}
            title="Send it again?"
            action="Send"
            done={SENT}
            onSubmit={() => send(organizationId, { email, role })}
          >
            <p>{email} gets a new link, and the last one stops working.</p>
          </DialogForm>
          <DialogForm
            opener="Revoke"
            subject={email}
            title="Revoke this invitation?"
            action="Revoke"
            danger
            done="The invitation is revoked."
            onSubmit={() => api(`/v1/invitations/${id}`, { method: "DELETE", organizationId })}
          >
            <p>The link that was mailed to {email} stops working.</p>
          </DialogForm>
        </>
      ) : (
        managed.length > 0 && "Only an owner can change an owner's invitation."
      )}
    </Row>
  );
}
