import type { Context } from "@/lib/context";
import { type Match, MATCH_ORDER } from "@/lib/contract/operator/customers";
import { Prisma } from "@/lib/platform/db/generated/client";
import { readClues } from "./clues";
import { type Way, waysToFind } from "./ways";

const { sql, join, empty } = Prisma;

/** Of each way to find something. It keeps a search for one letter as quick as any other. */
const MOST_MATCHES = 1000;

interface Found extends Match {
  organizationId: string;
}

/** Everything that matches, best first. `among` is a condition on the organization, `o`. */
export function search({ db }: Context, typed: string, among?: Prisma.Sql): Promise<Found[]> {
  const allowed = among
    ? sql`WHERE EXISTS (SELECT FROM organizations o WHERE o.id = organization_id AND ${among})`
    : empty;
  const matches = ({ by, rows, rank }: Way): Prisma.Sql => sql`(
    SELECT organization_id, ${by}::text AS "by", value::text, reference::text,
      ${MATCH_ORDER.indexOf(by)}::int AS place, ${rank ?? sql`0`} AS rank
    FROM (${rows}) found (organization_id, value, reference)
    ${allowed} ${rank ? sql`ORDER BY rank` : empty} LIMIT ${Prisma.raw(String(MOST_MATCHES))})`;
  return db.$queryRaw<Found[]>`
    SELECT organization_id AS "organizationId", "by", value, reference
    FROM (${join(waysToFind(readClues(typed)).map(matches), " UNION ALL ")}) matches
    ORDER BY place, rank, (SELECT search_text FROM organizations WHERE id = organization_id),
      organization_id, reference NULLS FIRST`;
}
