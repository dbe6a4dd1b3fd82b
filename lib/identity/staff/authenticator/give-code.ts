import type { Context } from "@/lib/context";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { decryptWithAny } from "@/lib/platform/secrets";
import type { StaffMember } from "../authenticate";
import { recoveryHash, stepOfCode } from "./codes";
import { alertHolder, notePassed, withOwnStaff } from "./own";

/** In a row. Neither time nor a new password gives more, so a guesser cannot wait it out. */
const WRONG_CODES_ALLOWED = 10;

const PROBLEMS = {
  wrong: "That code is not right. Check it, and your phone's clock.",
  used: "That code has been used. Wait for the next one.",
  locked:
    "Too many wrong codes have locked the app. Use a recovery code, or ask an admin to reset it.",
};

/** Opens the console to this browser, for a code from the app or a recovery code. */
export async function giveCode(ctx: Context, staff: StaffMember, code: string): Promise<void> {
  const { email } = staff.user;
  // Returned and not thrown, so that the count of wrong codes is committed.
  const problem = await withOwnStaff(ctx, staff, async (tx, own) => {
    if (!own.encryptedSecret) throw new Refusal("not_found", "You have no authenticator app.");
    const where = { userId: own.userId };
    const now = ctx.now();
    const recoveryHashes = own.recoveryHashes.filter((hash) => hash !== recoveryHash(code));
    if (recoveryHashes.length < own.recoveryHashes.length) {
      await tx.staff.update({ where, data: { recoveryHashes, wrongCodes: 0 } });
      await alertHolder(ctx, tx, email, "recovered");
      return notePassed(tx, staff, now);
    }
    if (own.wrongCodes >= WRONG_CODES_ALLOWED) return PROBLEMS.locked;

    const secret = decryptWithAny(own.encryptedSecret, [ctx.settings.encryptionKey]);
    const step = secret === null ? null : stepOfCode(secret, code, now);
    if (step !== null) {
      if (step <= own.lastStep) return PROBLEMS.used;
      await tx.staff.update({ where, data: { lastStep: step, wrongCodes: 0 } });
      return notePassed(tx, staff, now);
    }
    const wrongCodes = own.wrongCodes + 1;
    await tx.staff.update({ where, data: { wrongCodes } });
    if (wrongCodes < WRONG_CODES_ALLOWED) return PROBLEMS.wrong;
    await alertHolder(ctx, tx, email, "locked");
    return PROBLEMS.locked;
  });
  if (problem) throw invalidField("oneTimeCode", problem);
}
