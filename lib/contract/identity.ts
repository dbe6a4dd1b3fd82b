import { z } from "zod";
import { Role } from "@/lib/platform/db/generated/enums";
import { CURRENCIES } from "@/lib/pricing/money";
import { currency, fields, instant, oneOf, optional, text, tidy, wholeNumber } from "./fields";
import { nameField as nameOfLength } from "./fields";

const PASSWORD_LENGTH = { min: 8, max: 200 };
const EMAIL_ERROR = "Enter an email address, such as name@example.com.";

/** The form in which addresses are stored and compared. */
const normalizeEmail = (typed: string): string => tidy(typed).toLowerCase();

export const emailField = z.preprocess(
  (value) => (typeof value === "string" ? normalizeEmail(value) : value),
  z.email({ pattern: z.regexes.html5Email, error: EMAIL_ERROR }).max(254, { error: EMAIL_ERROR }),
);

const passwordError = `Use ${PASSWORD_LENGTH.min} to ${PASSWORD_LENGTH.max} characters.`;
const passwordField = z
  .string({ error: passwordError })
  .min(PASSWORD_LENGTH.min, { error: passwordError })
  .max(PASSWORD_LENGTH.max, { error: passwordError });

const nameField = nameOfLength(100);
const linkToken = text(200).describe("The secret from the mailed link.");

const roleField = oneOf(Object.values(Role));

export const signInRequest = fields({
  email: emailField,
  password: z.string({ error: "Enter your password." }),
});

export const signUpRequest = fields({
  email: emailField,
  password: passwordField,
  name: optional(nameField),
});
export type SignUpRequest = z.infer<typeof signUpRequest>;

export const resetRequest = fields({ email: emailField });
export const newPasswordRequest = fields({ token: linkToken, password: passwordField });

export const organizationRequest = fields({
  name: nameField,
  currency: optional(oneOf(CURRENCIES)).describe("KES unless given. It cannot be changed later."),
});
export type OrganizationRequest = z.infer<typeof organizationRequest>;

export const invitationRequest = fields({ email: emailField, role: roleField });
export type InvitationRequest = z.infer<typeof invitationRequest>;

export const linkRequest = fields({ token: linkToken });
export const roleRequest = fields({ role: roleField });

export const nameRequest = fields({
  name: optional(nameField).describe("Left out, it is cleared."),
});

const currentPassword = z.string({ error: "Enter your password." });

export const passwordChangeRequest = fields({ currentPassword, password: passwordField });
export type PasswordChangeRequest = z.infer<typeof passwordChangeRequest>;

export const emailChangeRequest = fields({ email: emailField, currentPassword });
export type EmailChangeRequest = z.infer<typeof emailChangeRequest>;

export const SCOPES = ["billing:read", "billing:pay", "all"] as const;
export type Scope = (typeof SCOPES)[number];

export const tokenRequest = fields({
  name: nameField,
  organizationId: optional(text(100)).describe("Without it, every organization of yours."),
  scope: optional(oneOf(SCOPES)).describe("`all` unless given. `billing:pay` also reads."),
  expiresInDays: optional(wholeNumber(1, 3650)).describe("Without it, the token never expires."),
});
export type TokenRequest = z.infer<typeof tokenRequest>;

export const identityLink = fields({
  subject: text(255),
  email: emailField,
  org: text(100),
  role: roleField,
});
export type IdentityLink = z.infer<typeof identityLink>;

// Replies.

const role = z.enum(Role);

export const userView = z.object({
  id: z.string(),
  email: z.string(),
  name: z.string().nullable(),
});
export type UserView = z.infer<typeof userView>;

export const accountView = userView.extend({
  emailVerified: z.boolean(),
  pendingEmail: z.string().nullable().describe("A new address that is not confirmed yet."),
});
export type AccountView = z.infer<typeof accountView>;

export const sessionView = z.object({
  id: z.string(),
  browser: z
    .string()
    .nullable()
    .describe("Null for those that signed in before sessions were kept."),
  current: z.boolean(),
  createdAt: instant,
  lastSeenAt: instant,
});
export type SessionView = z.infer<typeof sessionView>;

export const organizationView = z.object({
  id: z.string(),
  name: z.string(),
  currency,
  role: role.describe("The caller's own."),
});
export type OrganizationView = z.infer<typeof organizationView>;

export const memberView = userView.extend({ role, joinedAt: instant });
export type MemberView = z.infer<typeof memberView>;

export const invitationView = z.object({
  id: z.string(),
  email: z.string(),
  role,
  expiresAt: instant,
  expired: z.boolean(),
});
export type InvitationView = z.infer<typeof invitationView>;

export const tokenView = z.object({
  id: z.string(),
  name: z.string(),
  hint: z.string().describe("The token's last characters."),
  organizationId: z.string().nullable().describe("Null for every organization of its user."),
  scope: z.enum(SCOPES),
  createdAt: instant,
  expiresAt: instant.nullable(),
  expired: z.boolean(),
});
export type TokenView = z.infer<typeof tokenView>;

export const issuedToken = tokenView.extend({
  token: z.string().describe("Shown this once. Only its hash is kept."),
});
export type IssuedToken = z.infer<typeof issuedToken>;
