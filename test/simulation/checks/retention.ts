import { pruneExpired } from "@/lib/jobs/retention/prune";
import { DAY, type World } from "../world";

const BOOKS = [
  ...["ledger_entries", "payments", "refunds", "disputes", "invoices", "tax_records"],
  ...["transfers", "subscriptions", "periods", "revenue_changes", "organizations", "actions"],
];

async function fingerprint(world: World, table: string): Promise<string | undefined> {
  const sql = `SELECT md5(string_agg(t::text, '' ORDER BY t::text)) AS digest FROM ${table} t`;
  return (await world.query<{ digest: string }>(sql))[0]?.digest;
}

/** Cleans up as if ten years had passed. It removes what other checks read, so it comes last. */
export async function checkRetention(world: World): Promise<void> {
  const read = (): Promise<unknown[]> => Promise.all(BOOKS.map((each) => fingerprint(world, each)));
  const before = await read();
  await pruneExpired({ ...world.bed.ctx, now: () => new Date(world.now + 3650 * DAY) });
  const after = await read();
  for (const [index, table] of BOOKS.entries()) {
    if (before[index] !== after[index]) world.breach("The clean-up leaves the books alone", table);
  }
}
