import type { Transaction } from "@/lib/platform/db/client";
import { newId } from "@/lib/platform/ids";

/** The id of the user with this address. One who already exists keeps their password. */
export async function findOrCreateUser(
  tx: Transaction,
  email: string,
  passwordHash?: string,
): Promise<string> {
  await tx.user.createMany({
    data: { id: newId("usr"), email, passwordHash },
    skipDuplicates: true,
  });
  return (await tx.user.findUniqueOrThrow({ where: { email }, select: { id: true } })).id;
}
