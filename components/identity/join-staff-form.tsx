"use client";

import type { ReactNode } from "react";
import { api } from "@/components/api";
import { Form } from "@/components/ui/form";
import { goTo } from "./session";

export function JoinStaffForm({ token }: { token: string }): ReactNode {
  async function submit(): Promise<void> {
    await api("/v1/staff-invitations/accept", { body: { token } });
    await goTo("/console");
  }
  return <Form action="Accept invitation" onSubmit={submit} />;
}
