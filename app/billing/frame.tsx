import type { ComponentProps, ReactNode } from "react";
import { sellerOnPages } from "@/app/seller";
import type { Viewer } from "@/app/viewer";
import { SellerContact } from "@/components/billing/seller-contact";
import { AppShell } from "@/components/shell/app-shell";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import type { OrganizationView } from "@/lib/contract/identity";
import { can } from "@/lib/identity/permissions";

interface BillingFrameProps extends Omit<ComponentProps<typeof AppShell>, "children" | "action"> {
  viewer: Viewer;
  action?(organization: OrganizationView): ReactNode;
  /** Called only for a viewer who may see this organization's billing. */
  children(organization: OrganizationView): Promise<ReactNode>;
}

/** The guard and the frame of every billing page. */
export async function BillingFrame(props: BillingFrameProps): Promise<ReactNode> {
  const { children, action, ...shell } = props;
  const { organization, namedButForeign } = shell.viewer;
  if (!organization || namedButForeign) return <AppShell {...shell} />;
  if (can(organization.role, "billing:read")) {
    return (
      <AppShell {...shell} action={action?.(organization)}>
        {await children(organization)}
        <SellerContact seller={sellerOnPages()} className="mt-5" />
      </AppShell>
    );
  }
  return (
    <AppShell {...shell} description={null}>
      <Card>
        <EmptyState icon="lock" title="Your role does not include billing">
          You are a {organization.role} of {organization.name}. Owners, admins and the billing role
          can see payments and pay. Ask an owner to change your role.
        </EmptyState>
      </Card>
    </AppShell>
  );
}
