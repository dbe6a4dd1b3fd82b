import type { ReactNode } from "react";
import { orgHref } from "@/components/org-href";
import { ButtonLink } from "@/components/ui/button-link";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Icon } from "@/components/ui/icon";
import { Logo } from "./logo";
import { Navigation, type Section } from "./navigation";
import { OrganizationMenu } from "./organization-menu";
import { PinOrganization } from "./pin-organization";
import { UnconfirmedBanner } from "./unconfirmed-banner";
import type { ShellViewer } from "./viewer";

interface AppShellProps {
  viewer: ShellViewer;
  section: Section;
  title: string;
  /** Below its section's own page, with a link back up to that. */
  nested?: boolean;
  description?: ReactNode;
  /** Sits opposite the title. */
  action?: ReactNode;
  /** Left out, with the reason in their place, when the viewer has no organization to act on. */
  children?: ReactNode;
}

/** The frame of every signed-in page. */
export function AppShell(props: AppShellProps): ReactNode {
  const { viewer, section, title, nested, description, action, children } = props;
  const current = viewer.namedButForeign ? null : viewer.organization;
  const isAccount = section === "/account";
  const organizations = viewer.organizations.map(({ id, name, role }) => ({ id, name, role }));
  return (
    <>
      <header className="border-b border-line bg-surface">
        <a href="#content" className="link sr-only focus:not-sr-only focus:p-3">
          Skip to the content
        </a>
        <div className="mx-auto grid max-w-5xl grid-cols-[auto_minmax(0,1fr)] items-center gap-x-6 px-4 pt-2 md:grid-cols-[auto_auto_minmax(0,1fr)] md:pt-0">
          <Logo />
          <Navigation section={section} organizationId={current?.id} />
          <OrganizationMenu
            email={viewer.user.email}
            organizations={organizations}
            currentId={current?.id}
            path={section}
          />
        </div>
      </header>
      {!viewer.user.emailVerified && !isAccount && <UnconfirmedBanner email={viewer.user.email} />}
      <main id="content" className="mx-auto w-full max-w-5xl px-4 pt-5 pb-16 sm:pt-8">
        <div className="mb-4 sm:mb-6">
          {current && nested && (
            <ButtonLink
              href={orgHref(section, current.id)}
              variant="quiet"
              size="small"
              className="-mt-3 -ml-4 gap-1!"
            >
              <Icon name="back" className="size-4" /> Back
            </ButtonLink>
          )}
          <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
            <h1 className="min-w-0 text-2xl font-semibold tracking-tight">{title}</h1>
            {current && action}
          </div>
          {current && description && <p className="mt-1 text-muted">{description}</p>}
        </div>
        {current && <PinOrganization id={current.id} />}
        {current || isAccount ? children : <NoOrganization viewer={viewer} />}
      </main>
    </>
  );
}

function NoOrganization({ viewer }: { viewer: ShellViewer }): ReactNode {
  const create = (
    <ButtonLink href="/organizations/new" variant="primary">
      Create an organization
    </ButtonLink>
  );
  return (
    <Card>
      {viewer.namedButForeign ? (
        <EmptyState icon="lock" title="You are not a member of that organization">
          You are signed in as {viewer.user.email}. Ask its owner for an invitation, or choose one
          of your own from the menu above.
        </EmptyState>
      ) : (
        <EmptyState icon="people" title="You are not in an organization yet" action={create}>
          Create one, or ask an owner to invite {viewer.user.email}.
        </EmptyState>
      )}
    </Card>
  );
}
