import type { Context } from "@/lib/context";
import { iso } from "@/lib/contract/format";
import type { FlagList, FlagView, OpenOrClosed } from "@/lib/contract/operator/work";
import { pageOf } from "@/lib/contract/paging";
import type { Flag } from "@/lib/platform/db/generated/client";

export const flagView = (flag: Flag, organizationName: string | null): FlagView => ({
  ...flag,
  organizationName,
  createdAt: flag.createdAt.toISOString(),
  resolvedAt: iso(flag.resolvedAt),
});

/** Open ones oldest first; resolved ones latest first. */
export async function listFlags({ db }: Context, query: OpenOrClosed): Promise<FlagList> {
  const page = pageOf(query);
  const open = query.status !== "closed";
  const where = { resolvedAt: open ? null : { not: null } };
  const [flags, total] = await Promise.all([
    db.flag.findMany({
      where,
      orderBy: [open ? { createdAt: "asc" } : { resolvedAt: "desc" }, { key: "asc" }],
      ...page.rows,
    }),
    db.flag.count({ where }),
  ]);
  const organizations = await db.organization.findMany({
    where: { id: { in: flags.flatMap(({ organizationId }) => organizationId ?? []) } },
    select: { id: true, name: true },
  });
  const data = flags.map((flag) =>
    flagView(flag, organizations.find(({ id }) => id === flag.organizationId)?.name ?? null),
  );
  return { success: true, data, paging: page.describe(total) };
}
