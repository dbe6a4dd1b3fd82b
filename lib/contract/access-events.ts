import { z } from "zod";
import { instant } from "./fields";
import { invitationView, memberView, tokenView } from "./identity";

const member = memberView.pick({ id: true, email: true, role: true }).extend({
  previousRole: memberView.shape.role.nullable().describe("After a change of role."),
});

const invitation = invitationView.pick({ id: true, email: true, role: true });

const token = z.object({
  id: z.string(),
  userId: z.string(),
  email: z.string(),
  scope: tokenView.shape.scope,
  allOrganizations: z.boolean().describe("It is not limited to this organization."),
  expiresAt: instant.nullable(),
});
export type TokenEventData = z.infer<typeof token>;

const details = z.object({
  changed: z.array(z.string()).describe("The fields of the billing details that changed."),
  billingEmail: z.string().nullable(),
  copyEmails: z.array(z.string()),
});

/** The data of events about who can reach an organization, or is sent its mail. */
export const ACCESS_DATA = { member, invitation, token, details };

export type AccessEvent =
  | { type: `member.${"added" | "role_changed" | "removed"}`; data: z.infer<typeof member> }
  | { type: `invitation.${"created" | "revoked"}`; data: z.infer<typeof invitation> }
  | { type: `token.${"created" | "revoked"}`; data: TokenEventData }
  | { type: "details.changed"; data: z.infer<typeof details> };
