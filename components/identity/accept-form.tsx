"use client";

import type { ReactNode } from "react";
import { apiData } from "@/components/api";
import { orgHref } from "@/components/org-href";
import { Form } from "@/components/ui/form";
import type { OrganizationView } from "@/lib/contract/identity";
import { goTo } from "./session";

export function AcceptForm({ token, landing }: { token: string; landing: string }): ReactNode {
  async function submit(): Promise<void> {
    const { id } = await apiData<OrganizationView>("/v1/invitations/accept", { body: { token } });
    await goTo(orgHref(landing, id));
  }
  return <Form action="Accept invitation" onSubmit={submit} />;
}
