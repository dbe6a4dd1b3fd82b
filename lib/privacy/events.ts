import type { Transaction } from "@/lib/platform/db/client";
import type { Prisma, User } from "@/lib/platform/db/generated/client";

const ERASED = JSON.stringify("(erased)");

/** What a user did, and what was done to them or their address. */
export const eventsAbout = ({ id, email }: User): Prisma.EventWhereInput => ({
  OR: [
    { actor: { path: ["id"], equals: id } },
    ...["id", "userId"].map((field) => ({ data: { path: [field], equals: id } })),
    ...["email", "billingEmail"].map((field) => ({ data: { path: [field], equals: email } })),
    { data: { path: ["copyEmails"], array_contains: [email] } },
  ],
});

/** The events stay, with the user's id. By that id, an address that they had before is found too. */
export async function eraseFromEvents(tx: Transaction, { id, email }: User): Promise<void> {
  await tx.$executeRaw`
    UPDATE events SET actor = jsonb_set(actor, '{email}', ${ERASED}::jsonb)
    WHERE actor->>'id' = ${id}`;
  await tx.$executeRaw`
    UPDATE events SET data = jsonb_set(data, '{email}', ${ERASED}::jsonb, false)
    WHERE ${id} IN (data->>'id', data->>'userId')`;
  const quoted = JSON.stringify(email);
  await tx.$executeRaw`
    UPDATE events SET data = replace(data::text, ${quoted}, ${ERASED})::jsonb
    WHERE strpos(data::text, ${quoted}) > 0`;
}
