import { z } from "zod";
import { fields, instant, nameField, oneOf } from "../fields";
import { emailField } from "../identity";

export const STAFF_ROLES = ["admin", "support", "viewer"] as const;
export type StaffRole = (typeof STAFF_ROLES)[number];

export const KEY_SCOPES = ["entitlements", "read", "write"] as const;
export type KeyScope = (typeof KEY_SCOPES)[number];

export const staffInvitationRequest = fields({ email: emailField, role: oneOf(STAFF_ROLES) });
export type StaffInvitationRequest = z.infer<typeof staffInvitationRequest>;

export const staffInvitationView = z.object({
  id: z.string(),
  email: z.string(),
  role: z.enum(STAFF_ROLES),
  expiresAt: instant,
  expired: z.boolean(),
});
export type StaffInvitationView = z.infer<typeof staffInvitationView>;

export const keyRequest = fields({ name: nameField(100), scope: oneOf(KEY_SCOPES) });
export type KeyRequest = z.infer<typeof keyRequest>;

export const keyView = z.object({
  id: z.string(),
  name: z.string(),
  scope: z.enum(KEY_SCOPES),
  hint: z.string().describe("The key's last characters."),
  createdAt: instant,
  lastUsedAt: instant.nullable().describe("To the minute."),
});
export type KeyView = z.infer<typeof keyView>;

export const issuedKey = keyView.extend({ key: z.string().describe("Shown this once.") });
export type IssuedKey = z.infer<typeof issuedKey>;

export const staffRoleRequest = fields({ role: oneOf(STAFF_ROLES) });

export const staffView = z.object({
  id: z.string().describe("The user's."),
  email: z.string(),
  name: z.string().nullable(),
  role: z.enum(STAFF_ROLES),
  hasAuthenticator: z.boolean(),
  disabled: z.boolean(),
  joinedAt: instant,
});
export type StaffView = z.infer<typeof staffView>;
