"use client";

import { type ReactNode, useState } from "react";
import { api, apiData } from "@/components/api";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Copyable } from "@/components/ui/copyable";
import { EmptyState } from "@/components/ui/empty-state";
import { Field, Select } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { IssuedToken, OrganizationView, Scope, TokenView } from "@/lib/contract/identity";
import { DialogForm } from "./dialog-form";
import { List, Row } from "./list";

const LIFETIMES_DAYS = [30, 90, 365];

const SCOPES: Record<Scope, string> = {
  "billing:read": "Read billing",
  "billing:pay": "Read billing and pay",
  all: "Everything, the team included",
};

interface TokensProps {
  /** The one on show. Dates are in its time zone. */
  organization: OrganizationView;
  organizations: OrganizationView[];
}

export function Tokens(props: TokensProps): ReactNode {
  const [issued, setIssued] = useState<IssuedToken>();
  const create = async (body: unknown): Promise<void> =>
    setIssued(await apiData<IssuedToken>("/v1/tokens", { body }));

  async function revoke(id: string): Promise<void> {
    await api(`/v1/tokens/${id}`, { method: "DELETE" });
    if (id === issued?.id) setIssued(undefined);
  }
  const empty = (
    <EmptyState icon="key" title="No tokens yet">
      Create one for each script or service that calls the API.
    </EmptyState>
  );
  return (
    <Card
      title="Your tokens"
      action={<NewToken organization={props.organization} create={create} />}
    >
      {issued && (
        <div key={issued.id} className="mb-5 space-y-3">
          <Notice tone="good" title={`“${issued.name}” is ready`}>
            Copy it now. It will not be shown again.
          </Notice>
          <Copyable name="token" text={issued.token} />
        </div>
      )}
      <List<TokenView> name="tokens" empty={empty}>
        {(token) => <TokenRow key={token.id} token={token} {...props} revoke={revoke} />}
      </List>
    </Card>
  );
}

interface NewTokenProps {
  organization: OrganizationView;
  create(body: unknown): Promise<void>;
}

function NewToken({ organization, create }: NewTokenProps): ReactNode {
  return (
    <DialogForm opener="New token" title="New API token" action="Create" onSubmit={create}>
      {(errors) => (
        <>
          <Field
            label="Name"
            name="name"
            hint="What will use it."
            autoComplete="off"
            required
            error={errors.name}
          />
          <Select label="Works in" name="organizationId" error={errors.organizationId}>
            <option value={organization.id}>{organization.name}</option>
            <option value="">All my organizations</option>
          </Select>
          <Select label="Allowed to" name="scope" defaultValue="billing:pay" error={errors.scope}>
            {Object.entries(SCOPES).map(([scope, label]) => (
              <option key={scope} value={scope}>
                {label}
              </option>
            ))}
          </Select>
          <Select
            label="Expires"
            name="expiresInDays"
            defaultValue={90}
            error={errors.expiresInDays}
          >
            {LIFETIMES_DAYS.map((days) => (
              <option key={days} value={days}>
                In {days} days
              </option>
            ))}
            <option value="">Never</option>
          </Select>
        </>
      )}
    </DialogForm>
  );
}

interface TokenRowProps extends TokensProps {
  token: TokenView;
  revoke(id: string): Promise<void>;
}

function TokenRow({ token, organization, organizations, revoke }: TokenRowProps): ReactNode {
  const { id, name, hint, createdAt, expiresAt, expired } = token;
  const { date } = formatFor(organization.currency);
  const place = token.organizationId
    ? (organizations.find((each) => each.id === token.organizationId)?.name ??
      "An organization that you left")
    : "All my organizations";
  const end = expiresAt ? `${expired ? "Expired" : "Expires"} ${date(expiresAt)}` : "Never expires";
  return (
    <Row
      title={name}
      badges={expired && <Badge tone="warn">Expired</Badge>}
      detail={
        <>
          <span className="block">
            {place} · {SCOPES[token.scope]}
          </span>
          Ends in {hint} · Created {date(createdAt)} · {end}
        </>
      }
    >
      <DialogForm
        opener="Revoke"
        subject={name}
        title="Revoke this token?"
        action="Revoke"
        done="The token is revoked."
        danger
        onSubmit={() => revoke(id)}
      >
        <p>Whatever uses “{name}” stops working at once. This cannot be undone.</p>
      </DialogForm>
    </Row>
  );
}
