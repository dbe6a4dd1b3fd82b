import type { z } from "zod";
import { requireViewer, type Viewer } from "@/app/viewer";
import { appContext } from "@/lib/runtime";

export type Query = Record<string, string | undefined>;

export const isReference = (text: string): boolean => /^[\w-]+$/.test(text);

/** A mistyped part of an address is left out, and the rest still counts. */
export function readLeniently<T>(schema: z.ZodType<T>, query: Query): T {
  const entries = Object.entries(query).filter(([, value]) => !value?.includes("\0"));
  const { data, error } = schema.safeParse(Object.fromEntries(entries));
  if (!error) return data;
  const rest = entries.filter(([name]) => !error.issues.some(({ path }) => path[0] === name));
  if (rest.length === entries.length) throw error;
  // A rule about two parts is checked only once every part is sound.
  return readLeniently(schema, Object.fromEntries(rest));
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
