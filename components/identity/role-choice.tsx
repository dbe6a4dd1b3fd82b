"use client";

import { type ReactNode, useState } from "react";
import { ChoiceRows } from "@/components/ui/choice";
import type { Role } from "@/lib/platform/db/generated/enums";
import { ROLES } from "./roles";

export function RoleChoice({ allowed, initial }: { allowed: Role[]; initial: Role }): ReactNode {
  const [chosen, setChosen] = useState(initial);
  const options = (Object.keys(ROLES) as Role[]).map((role) => ({
    value: role,
    label: ROLES[role].label,
    hint: allowed.includes(role) ? ROLES[role].meaning : "Only an owner can give this role.",
    disabled: !allowed.includes(role),
  }));
  return (
    <div>
      <ChoiceRows legend="Role" options={options} value={chosen} onChange={setChosen} />
      <input type="hidden" name="role" value={chosen} />
    </div>
  );
}
