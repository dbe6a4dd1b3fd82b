"use client";

import { type ReactNode, useState } from "react";
import { api, apiData } from "@/components/api";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Field, Select } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { IssuedToken, TokenView } from "@/lib/contract/identity";
import { formatDate } from "@/lib/pricing/calendar";
import type { Currency } from "@/lib/pricing/money";
import { Copyable } from "./copyable";
import { DialogForm } from "./dialog-form";
import { List, Row } from "./list";

const LIFETIMES_DAYS = [30, 90, 365];

/** `currency` stands for the time zone in which dates are shown. */
export function Tokens({ currency }: { currency: Currency }): ReactNode {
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
    <Card title="Your tokens" action={<NewToken create={create} />}>
      {issued && (
        <div key={issued.id} className="mb-5 space-y-3">
          <Notice tone="good" title={`“${issued.name}” is ready`}>
            Copy it now. It will not be shown again.
          </Notice>
          <Copyable name="token" text={issued.token} />
        </div>
      )}
      <List<TokenView> name="tokens" empty={empty}>
        {(token) => <TokenRow key={token.id} token={token} currency={currency} revoke={revoke} />}
      </List>
    </Card>
  );
}

function NewToken({ create }: { create(body: unknown): Promise<void> }): ReactNode {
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
          <Select label="Expires" name="expiresInDays" error={errors.expiresInDays}>
            <option value="">Never</option>
            {LIFETIMES_DAYS.map((days) => (
              <option key={days} value={days}>
                In {days} days
              </option>
            ))}
          </Select>
        </>
      )}
    </DialogForm>
  );
}

interface TokenRowProps {
  token: TokenView;
  currency: Currency;
  revoke(id: string): Promise<void>;
}

function TokenRow({ token, currency, revoke }: TokenRowProps): ReactNode {
  const { id, name, hint, createdAt, expiresAt, expired } = token;
  const day = (instant: string): string => formatDate(new Date(instant), currency);
  const end = expiresAt ? `${expired ? "Expired" : "Expires"} ${day(expiresAt)}` : "Never expires";
  return (
    <Row
      title={name}
      badges={expired && <Badge tone="warn">Expired</Badge>}
      detail={`Ends in ${hint} · Created ${day(createdAt)} · ${end}`}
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
