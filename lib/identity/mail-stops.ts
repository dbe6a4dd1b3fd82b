import type { Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import { decrypt, encrypt, sha256 } from "@/lib/platform/secrets";

const ALL = "all";

/** Whom a stop link was sent to. An invitation's names no organization. */
export interface Stoppable {
  email: string;
  organizationId: string | null;
}

export type StopScope = "organization" | "all" | "nothing";

const keyOf = ({ settings }: Context): string => `mail stop ${settings.sessionSecret}`;

export const stopToken = (ctx: Context, to: Stoppable): string =>
  encrypt(JSON.stringify(to), keyOf(ctx));

export function readStopToken(ctx: Context, token: string): Stoppable | null {
  try {
    return JSON.parse(decrypt(token, keyOf(ctx))) as Stoppable;
  } catch {
    return null;
  }
}

/** Confirming the address later lifts a stop, for someone who has lost the link that undoes it. */
export async function whatIsStopped(db: Transaction, to: Stoppable): Promise<StopScope> {
  const stops = await db.$queryRaw<{ about: string }[]>`
    SELECT about FROM mail_stops stop
    WHERE email_hash = ${sha256(to.email)} AND about IN (${ALL}, ${to.organizationId})
      AND NOT EXISTS (
        SELECT FROM users WHERE email = ${to.email} AND email_verified_at > stop.created_at)`;
  if (stops.length === 0) return "nothing";
  return stops.some(({ about }) => about === ALL) ? "all" : "organization";
}

export async function stopMail(ctx: Context, to: Stoppable, scope: StopScope): Promise<void> {
  const emailHash = sha256(to.email);
  const organization = to.organizationId ?? ALL;
  await ctx.db.$transaction(async ({ mailStop }) => {
    await mailStop.deleteMany({ where: { emailHash, about: { in: [ALL, organization] } } });
    if (scope === "nothing") return;
    const data = { emailHash, about: scope === "all" ? ALL : organization, createdAt: ctx.now() };
    await mailStop.createMany({ data, skipDuplicates: true });
  });
}
