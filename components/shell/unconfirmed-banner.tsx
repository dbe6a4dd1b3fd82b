import type { ReactNode } from "react";

export function UnconfirmedBanner({ email }: { email: string }): ReactNode {
  return (
    <aside aria-label="Your address" className="border-b border-line bg-sunken text-sm">
      <p className="mx-auto max-w-5xl px-4 py-2 text-center">
        Confirm {email} to open any organization that is given to you.{" "}
        <a href="/account" className="link whitespace-nowrap">
          Get a link
        </a>
      </p>
    </aside>
  );
}
