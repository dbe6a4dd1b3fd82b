import { headers } from "next/headers";
import type { ReactNode } from "react";
import { currentUser } from "@/app/viewer";
import { StaffProvider } from "@/components/console/parts/staff";
import { SecondStep } from "@/components/console/security/second-step";
import { ConsoleShell } from "@/components/console/shell/console-shell";
import { ConsoleSignIn } from "@/components/console/shell/sign-in";
import { QueryProvider } from "@/components/query-provider";
import { PlainFrame } from "@/components/shell/plain-frame";
import { SignOutButton } from "@/components/shell/sign-out-button";
import { buttonClass } from "@/components/ui/button";
import { findGateway } from "@/lib/context";
import { reaches } from "@/lib/identity/staff/access";
import { authenticateStaff } from "@/lib/identity/staff/authenticate";
import { CURRENCIES } from "@/lib/pricing/money";
import { appContext } from "@/lib/runtime";
import { servicesOf } from "./services";

export const metadata = { title: { default: "Console", template: "%s · Console" } };

const POWERS = ["support", "admin"] as const;

/** Not a guard: Next can render a page without it. So pages read nothing but through the API. */
export default async function ConsoleLayout(props: { children: ReactNode }): Promise<ReactNode> {
  return <QueryProvider>{await frame(props.children)}</QueryProvider>;
}

async function frame(page: ReactNode): Promise<ReactNode> {
  const user = await currentUser();
  if (!user) return <ConsoleSignIn />;
  const ctx = appContext();
  const { staff } = await authenticateStaff(ctx, await headers());
  if (!staff) return <NotStaff email={user.email} />;
  if (staff.owes) return <SecondStep owes={staff.owes} email={user.email} />;
  const signedIn = {
    id: user.id,
    email: user.email,
    role: staff.role,
    powers: POWERS.filter((power) => reaches(staff.role, `operator:${power}`)),
    currencies: CURRENCIES.filter((currency) => findGateway(ctx, currency)),
    services: servicesOf(ctx.settings),
  };
  return (
    <StaffProvider staff={signedIn}>
      <ConsoleShell>{page}</ConsoleShell>
    </StaffProvider>
  );
}

function NotStaff({ email }: { email: string }): ReactNode {
  return (
    <PlainFrame
      title="The console is for staff"
      description={`You are signed in as ${email}, which is not on the staff. An admin can invite you.`}
    >
      <div className="grid gap-3">
        <a href="/billing" className={buttonClass({ variant: "primary" })}>
          Go to billing
        </a>
        <SignOutButton returnTo="/console" className={buttonClass({})} />
      </div>
    </PlainFrame>
  );
}
