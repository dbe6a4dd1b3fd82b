import { Secret, TOTP } from "otpauth";
import { renderSVG } from "uqr";
import type { Context } from "@/lib/context";
import type { EnrolmentView, RecoveryCodesView } from "@/lib/contract/operator/authenticator";
import { requirePassword } from "@/lib/identity/account/change-password";
import { endOtherSessions } from "@/lib/identity/sessions";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { decryptWithAny, encrypt } from "@/lib/platform/secrets";
import type { StaffMember } from "../authenticate";
import { newRecoveryCodes, stepOfCode } from "./codes";
import { alertHolder, notePassed, requireCodeGiven, withOwnStaff } from "./own";

/** Shows a new secret. An app that is set up already goes on working until this one is confirmed. */
export async function startEnrolment(
  ctx: Context,
  staff: StaffMember,
  password: string,
): Promise<EnrolmentView> {
  const { user } = staff;
  requireCodeGiven(staff);
  await requirePassword(ctx, user, password);
  const secret = new Secret({ size: 20 }).base32;
  // Only the browser that was shown it can confirm it, so no other has anything to guess at.
  const encryptedNextSecret = encrypt(`${user.sessionId} ${secret}`, ctx.settings.encryptionKey);
  await withOwnStaff(ctx, staff, (tx, { userId }) =>
    tx.staff.update({ where: { userId }, data: { encryptedNextSecret } }),
  );
  const issuer = `${ctx.settings.seller.name.replaceAll(":", "")} console`;
  const uri = new TOTP({ issuer, label: user.email, secret }).toString();
  const picture = Buffer.from(renderSVG(uri, { border: 4 })).toString("base64");
  return { secret, uri, qrCode: `data:image/svg+xml;base64,${picture}` };
}

/** Signs out every other browser, since none of them has shown this app. */
export function confirmEnrolment(
  ctx: Context,
  staff: StaffMember,
  code: string,
): Promise<RecoveryCodesView> {
  const { user } = staff;
  const { encryptionKey } = ctx.settings;
  requireCodeGiven(staff);
  return withOwnStaff(ctx, staff, async (tx, { userId, encryptedNextSecret }) => {
    const [shownTo, secret] =
      decryptWithAny(encryptedNextSecret ?? "", [encryptionKey])?.split(" ") ?? [];
    if (!secret || shownTo !== user.sessionId) {
      throw new Refusal("not_found", "No app is being set up in this browser. Start again.");
    }
    const now = ctx.now();
    const lastStep = stepOfCode(secret, code, now);
    if (lastStep === null) {
      throw invalidField(
        "oneTimeCode",
        "That is not the app's code. Check your phone's clock, and try again.",
      );
    }
    const { recoveryCodes, recoveryHashes } = newRecoveryCodes();
    const secrets = { encryptedSecret: encrypt(secret, encryptionKey), encryptedNextSecret: null };
    const data = { ...secrets, recoveryHashes, lastStep, wrongCodes: 0, enrolledAt: now };
    await tx.staff.update({ where: { userId }, data });
    await notePassed(tx, staff, now);
    await endOtherSessions(tx, user);
    await alertHolder(ctx, tx, user.email, "enrolled");
    return { recoveryCodes };
  });
}

/** The earlier ones stop working. */
export async function renewRecoveryCodes(
  ctx: Context,
  staff: StaffMember,
  password: string,
): Promise<RecoveryCodesView> {
  requireCodeGiven(staff);
  await requirePassword(ctx, staff.user, password);
  return withOwnStaff(ctx, staff, async (tx, { userId, enrolledAt }) => {
    if (!enrolledAt) throw new Refusal("not_found", "Set up an authenticator app first.");
    const { recoveryCodes, recoveryHashes } = newRecoveryCodes();
    await tx.staff.update({ where: { userId }, data: { recoveryHashes } });
    return { recoveryCodes };
  });
}
