import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import type { OrganizationView } from "@/lib/contract/identity";
import { listOrganizations } from "@/lib/identity/organizations";
import { can } from "@/lib/identity/permissions";
import { readSession } from "@/lib/identity/session-cookie";
import { resumeSession, type SignedInUser } from "@/lib/identity/sessions";
import { appContext } from "@/lib/runtime";

export interface Viewer {
  user: SignedInUser;
  organizations: OrganizationView[];
  /** The one named by `?org=`, or else a default. Null when the user has none. */
  organization: OrganizationView | null;
  /** `?org=` named one that is not the user's. Say so, and do not act on the default instead. */
  namedButForeign: boolean;
}

/** Who is signed in, if anyone. Read once per request. */
export const currentUser = cache(async (): Promise<SignedInUser | null> => {
  // First, so that Next knows the page is dynamic before any setting is read.
  const sent = await headers();
  const ctx = appContext();
  const session = await readSession(ctx.settings, sent);
  return session && resumeSession(ctx, session);
});

/** For a page that needs a user. Anyone else signs in first, and comes back to `returnTo`. */
export async function requireViewer(
  namedId: string | undefined,
  returnTo: string,
): Promise<Viewer> {
  const user = await currentUser();
  if (!user) redirect(signInPath(returnTo, namedId));
  const reach = { id: user.id, proved: user.emailVerified };
  const organizations = await listOrganizations(appContext().db, reach);

  const named = organizations.find(({ id }) => id === namedId);
  const usual = organizations.find(({ role }) => can(role, "billing:read")) ?? organizations[0];
  return {
    user,
    organizations,
    organization: named ?? usual ?? null,
    namedButForeign: Boolean(namedId) && !named,
  };
}

function signInPath(returnTo: string, organizationId: string | undefined): string {
  const back = new URL(returnTo, appContext().settings.appUrl);
  if (organizationId) back.searchParams.set("org", organizationId);
  return `/sign-in?${new URLSearchParams({ callbackUrl: back.pathname + back.search })}`;
}
