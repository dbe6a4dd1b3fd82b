"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { SignOutButton } from "@/components/shell/sign-out-button";
import { useStaff } from "../parts/staff";
import { SECTIONS } from "./sections";

const ITEM =
  "flex min-h-11 w-full items-center rounded-control px-3 text-sm font-medium text-muted -outline-offset-2 hover:bg-sunken hover:text-ink aria-[current]:bg-brand-soft aria-[current]:text-brand lg:min-h-8";

const OWN_PAGE = "/console/security";

export function Navigation({ onGo }: { onGo?(): void }): ReactNode {
  const { email, role, can, services } = useStaff();
  const path = usePathname();
  const shown = SECTIONS.filter(
    ({ needs, service }) => (!needs || can(needs)) && (!service || services.includes(service)),
  );
  const [current] = [OWN_PAGE, ...shown.map(({ href }) => href)]
    .filter((href) => `${path}/`.startsWith(`${href}/`))
    .sort((a, b) => b.length - a.length);
  const item = (href: string, label: string): ReactNode => (
    <li key={href}>
      <Link
        href={href}
        prefetch={false}
        aria-current={href === current ? "page" : undefined}
        onClick={onGo}
        className={ITEM}
      >
        {label}
      </Link>
    </li>
  );
  return (
    <nav aria-label="Console" className="flex grow flex-col gap-4">
      {[...new Set(shown.map(({ group }) => group))].map((group) => (
        <div key={group ?? ""}>
          {group && (
            <p className="mb-1 px-3 text-[0.6875rem] font-semibold tracking-widest text-ink uppercase">
              {group}
            </p>
          )}
          <ul className="grid max-lg:grid-cols-2">
            {shown.filter((one) => one.group === group).map(({ href, label }) => item(href, label))}
          </ul>
        </div>
      ))}
      <div className="mt-auto border-t border-line pt-3">
        <p className="truncate px-3 text-sm font-medium" title={email}>
          {email}
        </p>
        <p className="mb-1 px-3 text-xs text-muted capitalize">{role}</p>
        <ul className="grid max-lg:grid-cols-2">
          {item(OWN_PAGE, "Your security")}
          <li>
            <SignOutButton className={ITEM} returnTo="/console" />
          </li>
        </ul>
      </div>
    </nav>
  );
}
