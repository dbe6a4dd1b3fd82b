import type { ReactNode } from "react";
import { type PageProps, readQuery } from "@/app/query";
import { requireViewer } from "@/app/viewer";
import { Profile } from "@/components/identity/profile";
import { Sessions } from "@/components/identity/sessions";
import { AppShell } from "@/components/shell/app-shell";
import { Announcer } from "@/components/ui/announcer";
import { readAccount } from "@/lib/identity/account/profile";
import { appContext } from "@/lib/runtime";

export const metadata = { title: "Your account" };

export default async function AccountPage(props: PageProps): Promise<ReactNode> {
  const viewer = await requireViewer((await readQuery(props)).org, "/account");
  const account = await readAccount(appContext(), viewer.user.id);
  return (
    <AppShell viewer={viewer} section="/account" title="Your account">
      <Announcer>
        <Profile account={account} />
        <Sessions currency={viewer.organization?.currency ?? "KES"} />
      </Announcer>
    </AppShell>
  );
}
