import { randomUUID } from "node:crypto";
import { firstIdAt, newId } from "@/lib/platform/ids";
import type { TestOrg } from "./organizations";
import type { TestBed } from "./test-bed";

/** An id as it would have been made at that time. */
export const idAt = (prefix: "evt" | "mail", time: Date) =>
  firstIdAt(prefix, time).slice(0, -10) + newId(prefix).slice(-10);

/** Writes single rows whose period counts from `at`. Each gives a way to ask whether it is still there. */
export function oldRows({ ctx }: TestBed, { organizationId, userId }: TestOrg) {
  async function insert(table: string, row: Record<string, unknown>) {
    const columns = Object.keys(row);
    await ctx.pool.query(
      `INSERT INTO ${table} ("${columns.join('", "')}") VALUES (${columns.map((_, n) => `$${n + 1}`)})`,
      Object.values(row),
    );
    return stays(table, columns[0], row[columns[0]]);
  }
  const stays = (table: string, column: string, value: unknown) => async () =>
    (await ctx.pool.query(`SELECT FROM ${table} WHERE ${column} = $1`, [value])).rowCount > 0;
  const own = { organization_id: organizationId };
  const user = { user_id: userId };
  const id = () => ({ id: randomUUID() });
  const hash = () => ({ hash: randomUUID() });
  const email = () => ({ email: `${randomUUID()}@example.com` });
  const rows = (table: string, row: (at: Date) => object) => ({
    [table]: (at: Date, changes = {}) => insert(table, { ...row(at), ...changes }),
  });

  return {
    ...rows("events", (at) => ({
      id: idAt("evt", at),
      ...own,
      type: "member.removed",
      actor: { type: "system" },
      data: {},
      created_at: at,
    })),
    ...rows("api_tokens", (at) => ({
      ...{ ...id(), ...hash(), ...user },
      name: "Old",
      hint: "abcd",
      created_at: new Date(0),
      revoked_at: at,
    })),
    ...rows("invitations", (at) => ({
      ...{ ...id(), ...hash(), ...email(), ...own },
      role: "member",
      expires_at: at,
    })),
    ...rows("staff_invitations", (at) => ({
      ...{ ...id(), ...hash(), ...email() },
      role: "viewer",
      expires_at: at,
    })),
    ...rows("sent_mails", (at) => ({
      id: idAt("mail", at),
      ...own,
      kind: "receipt",
      subject: "Receipt",
      recipient: "payer@example.com",
      outcome: "sent",
      created_at: at,
    })),
    ...rows("inbound_webhooks", (at) => ({
      key: randomUUID(),
      gateway: "paystack",
      hint: { about: "payment" },
      received_at: at,
      applied_at: at,
    })),
    ...rows("pay_links", (at) => ({
      ...{ ...id(), ...hash(), ...own },
      subscription_id: "sub_none",
      after: at,
      expires_at: at,
    })),
    ...rows("sessions", (at) => ({ ...id(), ...user, created_at: new Date(0), last_seen_at: at })),
    ...rows("idempotency_keys", (at) => ({
      ...id(),
      fingerprint: "f",
      holder: "h",
      held_until: at,
      created_at: at,
    })),
    ...rows("payment_attempts", (at) => ({
      reference: randomUUID(),
      person_id: userId,
      trusted: true,
      flow: "prompt",
      own_number: false,
      opened_at: at,
    })),
    ...rows("approaches", (at) => ({ ...email(), person_id: userId, created_at: at })),
    ...rows("password_resets", (at) => ({ ...hash(), ...user, expires_at: at })),
    ...rows("email_confirmations", (at) => ({ ...hash(), ...user, ...email(), expires_at: at })),
    ...rows("rate_limits", (at) => ({ key: randomUUID(), expire: at.getTime() })),
    async "graphile_worker._private_jobs"(at: Date, changes = {}) {
      const { task, key, attempts, lockedAt } = {
        ...{ task: "catch_up", key: null, attempts: 25, lockedAt: null },
        ...changes,
      };
      const table = "graphile_worker._private_jobs";
      const added = await ctx.pool.query(
        "SELECT id FROM graphile_worker.add_job($1, run_at => $2, job_key => $3)",
        [task, at, key],
      );
      const [{ id }] = added.rows;
      await ctx.pool.query(`UPDATE ${table} SET attempts = $2, locked_at = $3 WHERE id = $1`, [
        id,
        attempts,
        lockedAt,
      ]);
      return stays(table, "id", id);
    },
  } as Record<string, (at: Date, changes?: object) => Promise<() => Promise<boolean>>>;
}
