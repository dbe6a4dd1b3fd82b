"use client";

import type { ReactNode } from "react";
import { api } from "@/components/api";
import { formatFor } from "@/components/format";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import type { SessionView } from "@/lib/contract/identity";
import type { Currency } from "@/lib/pricing/money";
import { DialogForm } from "./dialog-form";
import { List, Row } from "./list";

/** `currency` stands for the time zone in which dates are shown. */
export function Sessions({ currency }: { currency: Currency }): ReactNode {
  const { date } = formatFor(currency);
  return (
    <Card
      title="Signed-in browsers"
      description="If you do not know one of these, change your password."
    >
      <List<SessionView> name="sessions">
        {(session, all) => (
          <Row
            key={session.id}
            title={nameOf(session)}
            badges={session.current && <Badge tone="good">This browser</Badge>}
            detail={
              (session.browser ? `Signed in ${date(session.createdAt)} · ` : "") +
              `Last seen ${date(session.lastSeenAt)}`
            }
          >
            {session.current ? all.length > 1 && <SignOutOthers /> : <SignOut {...session} />}
          </Row>
        )}
      </List>
    </Card>
  );
}

const nameOf = ({ browser }: SessionView): string => browser ?? "Earlier sign-ins";

function SignOut(session: SessionView): ReactNode {
  return (
    <DialogForm
      opener="Sign out"
      subject={nameOf(session)}
      title="Sign out this browser?"
      action="Sign out"
      done="That browser is signed out."
      onSubmit={() => api(`/v1/sessions/${session.id}`, { method: "DELETE" })}
    >
      <p>{nameOf(session)} will need your password to get in again.</p>
    </DialogForm>
  );
}

function SignOutOthers(): ReactNode {
  return (
    <DialogForm
      opener="Sign out the others"
      subject="all but this browser"
      title="Sign out your other browsers?"
      action="Sign out"
      done="Your other browsers are signed out."
      onSubmit={() => api("/v1/sessions", { method: "DELETE" })}
    >
      <p>Only this one stays signed in. API tokens keep working.</p>
    </DialogForm>
  );
}
