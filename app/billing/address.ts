import type { z } from "zod";
import { requireViewer, type Viewer } from "@/app/viewer";
import { appContext } from "@/lib/runtime";

export type Query = Record<string, string | undefined>;

export const isReference = (text: string): boolean => /^[\w-]+$/.test(text);

/** A mistyped part of an address is left out, and the rest still counts. */
export function readLeniently<T>(schema: z.ZodType<T>, query: Query): T {
  const mistyped = schema.safeParse(query).error?.issues.map(({ path }) => path[0]) ?? [];
  return schema.parse(
    Object.fromEntries(
      Object.entries(query).filter(
        ([name, value]) => !mistyped.includes(name) && !value?.includes("\0"),
      ),
    ),
  );
}

/**
 * The viewer of a page, who comes back to the same address after signing in. A gateway's return
 * names a payment and no organization, so there the payment decides.
 */
export async function viewerOf(path: string, query: Query, reference?: string): Promise<Viewer> {
  const returnTo = `${path}?${new URLSearchParams(query as Record<string, string>)}`;
  const viewer = await requireViewer(query.org, returnTo);
  if (query.org || !reference || !isReference(reference)) return viewer;
  const payment = await appContext().db.payment.findUnique({
    where: { reference },
    select: { organizationId: true },
  });
  const own = viewer.organizations.find(({ id }) => id === payment?.organizationId);
  return { ...viewer, organization: own ?? viewer.organization };
}
