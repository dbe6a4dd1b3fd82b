import { z } from "zod";
import { fields, instant, tidy } from "../fields";
import { passwordChangeRequest } from "../identity";
import { STAFF_ROLES } from "./staff";

export const ownPasswordRequest = passwordChangeRequest.pick({ currentPassword: true });

const error = "Type the six digits from your app, or a recovery code.";

export const codeRequest = fields({
  oneTimeCode: z
    .string({ error })
    .max(100, { error })
    .overwrite((typed) =>
      tidy(typed)
        .replace(/[\s\p{Pd}]/gu, "")
        .toUpperCase(),
    )
    .min(6, { error }),
});

export const securityView = z.object({
  role: z.enum(STAFF_ROLES),
  owes: z.enum(["enrolment", "code"]).nullable().describe("The step before the console opens."),
  required: z.boolean().describe("Whether staff must have an authenticator app: in live mode."),
  enrolledAt: instant.nullable(),
  recoveryCodesLeft: z.int(),
});
export type SecurityView = z.infer<typeof securityView>;

export const enrolmentView = z.object({
  secret: z.string().describe("In base 32, for typing into the app."),
  uri: z.string().describe("An `otpauth:` address."),
  qrCode: z.string().describe("That address as an SVG picture, in a `data:` address."),
});
export type EnrolmentView = z.infer<typeof enrolmentView>;

export const recoveryCodesView = z.object({
  recoveryCodes: z.array(z.string()).describe("Shown this once. Each works once."),
});
export type RecoveryCodesView = z.infer<typeof recoveryCodesView>;
