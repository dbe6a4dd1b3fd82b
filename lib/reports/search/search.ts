import type { Context } from "@/lib/context";
import { type Match, MATCH_ORDER } from "@/lib/contract/operator/customers";
import { Prisma } from "@/lib/platform/db/generated/client";
import { readClues } from "./clues";
import { type Way, waysToFind } from "./ways";

const { sql, join, empty } = Prisma;

/** Of each way to find something. It keeps a search for one letter as quick as any other. */
const MOST_MATCHES = 1000;

export interface Found extends Match {
  organizationId: string;
}

/** Everything that matches, best first. `among` is a condition on the organization, `o`. */
export function search({ db }: Context, typed: string, among?: Prisma.Sql): Promise<Found[]> {
  const matches = ({ by, rows, rank }: Way): Prisma.Sql => sql`(
    SELECT o.id, o.name, ${by}::text AS "by", value::text, reference::text,
      ${MATCH_ORDER.indexOf(by)}::int AS place, ${rank ?? sql`0`} AS rank
    FROM (${rows}) found (organization_id, value, reference)
    JOIN organizations o ON o.id = found.organization_id
    ${among ? sql`WHERE ${among}` : empty} ${rank ? sql`ORDER BY rank` : empty}
    LIMIT ${Prisma.raw(String(MOST_MATCHES))})`;
  return db.$queryRaw<Found[]>`
    SELECT id AS "organizationId", "by", value, reference
    FROM (${join(waysToFind(readClues(typed)).map(matches), " UNION ALL ")}) matches
    ORDER BY place, rank, lower(name), id, reference NULLS FIRST`;
}
