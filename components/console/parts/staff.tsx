"use client";

import { createContext, type ReactNode, use } from "react";
import type { StaffRole } from "@/lib/contract/operator/staff";
import type { Currency } from "@/lib/pricing/money";

/** What a role may do beyond reading: `operator:support` and `operator:admin` in the route table. */
export type Power = "support" | "admin";

export interface SignedInStaff {
  id: string;
  email: string;
  role: StaffRole;
  powers: Power[];
  /** Those that a gateway is set up for. */
  currencies: Currency[];
  /** The optional services that are set up. */
  services: string[];
}

const Staff = createContext<SignedInStaff | null>(null);

export function StaffProvider(props: { staff: SignedInStaff; children: ReactNode }): ReactNode {
  return <Staff value={props.staff}>{props.children}</Staff>;
}

/** `can` only hides what would be refused. The API decides. */
export function useStaff(): SignedInStaff & { can(power: Power): boolean } {
  const staff = use(Staff);
  if (!staff) throw new Error("useStaff works only inside the console's layout.");
  return { ...staff, can: (power) => staff.powers.includes(power) };
}
