"use client";

import Link, { useLinkStatus } from "next/link";
import type { ReactNode } from "react";
import { orgHref } from "@/components/org-href";
import { cx } from "@/components/ui/cx";

const SECTIONS = {
  "/billing": "Billing",
  "/billing/payments": "Payments",
  "/team": "Team",
};

/** A tab, or a page that the menu leads to. */
export type Section = keyof typeof SECTIONS | "/account" | "/tokens";

export function Navigation(props: { section: Section; organizationId?: string }): ReactNode {
  const { section, organizationId } = props;
  return (
    <nav aria-label="Main" className="order-last col-span-2 -mx-2 flex md:order-none md:col-span-1">
      {Object.entries(SECTIONS).map(([path, label]) => (
        <Link
          key={path}
          href={organizationId ? orgHref(path, organizationId) : path}
          prefetch={false}
          aria-current={path === section ? "page" : undefined}
          className="relative grid h-11 grow place-items-center rounded-lg px-2 text-sm font-medium whitespace-nowrap text-muted -outline-offset-4 hover:text-ink aria-[current]:text-ink md:h-16 md:px-3.5"
        >
          {label}
          <Underline current={path === section} />
        </Link>
      ))}
    </nav>
  );
}

/** It pulses under a tab whose page is still on its way. */
function Underline({ current }: { current: boolean }): ReactNode {
  const { pending } = useLinkStatus();
  if (!current && !pending) return null;
  const bar = "absolute inset-x-2 -bottom-px h-0.5 rounded-full bg-brand";
  return <span className={cx(bar, pending && "animate-pulse")} />;
}
