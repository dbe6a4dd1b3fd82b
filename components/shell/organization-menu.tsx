"use client";

import { type ReactNode, useEffect, useRef } from "react";
import { orgHref } from "@/components/org-href";
import { Icon } from "@/components/ui/icon";
import { SignOutButton } from "./sign-out-button";
import type { ShellOrganization } from "./viewer";

const ITEM =
  "flex min-h-11 w-full items-center gap-2.5 rounded-control px-3 py-1.5 text-left text-sm -outline-offset-2 hover:bg-sunken";

const OWN_PAGES = { "/account": "Your account", "/tokens": "API tokens" };

interface OrganizationMenuProps {
  email: string;
  organizations: ShellOrganization[];
  currentId?: string;
  /** Where another organization opens. */
  path: string;
}

export function OrganizationMenu(props: OrganizationMenuProps): ReactNode {
  const { email, organizations, currentId, path } = props;
  const menu = useRef<HTMLDetailsElement>(null);

  useEffect(() => {
    function closeIfOutside({ target }: Event): void {
      if (!menu.current?.contains(target as Node)) menu.current?.removeAttribute("open");
    }
    const listening = new AbortController();
    document.addEventListener("pointerdown", closeIfOutside, listening);
    document.addEventListener("focusin", closeIfOutside, listening);
    return () => listening.abort();
  }, []);

  return (
    <details
      ref={menu}
      className="relative max-w-full justify-self-end"
      onKeyDown={({ key, currentTarget }) => {
        if (key !== "Escape") return;
        currentTarget.open = false;
        currentTarget.querySelector("summary")?.focus();
      }}
    >
      <summary className="flex min-h-10 list-none items-center gap-2 rounded-full border border-line pr-3 pl-4 text-sm font-medium hover:bg-sunken">
        <span className="sr-only">Organization and account: </span>
        <span className="truncate">
          {organizations.find(({ id }) => id === currentId)?.name ?? "Menu"}
        </span>
        <Icon name="down" className="size-4" />
      </summary>
      <div className="absolute right-0 z-20 mt-2 w-72 rounded-card border border-line bg-surface p-1.5 shadow-xl">
        {/* Plain links: a whole new page carries nothing over from the last organization. */}
        {organizations.map(({ id, name, role }) => (
          <a key={id} href={orgHref(path, id)} aria-current={id === currentId} className={ITEM}>
            <span className="min-w-0 flex-1">
              <span className="block truncate font-medium">{name}</span>
              <span className="block text-xs text-muted capitalize">{role}</span>
            </span>
            {id === currentId && <Icon name="check" className="size-5 text-brand" />}
          </a>
        ))}
        <a href="/organizations/new" className={ITEM}>
          <Icon name="plus" /> New organization
        </a>
        <p className="mt-1.5 truncate border-t border-line px-3 pt-3 text-xs text-muted">{email}</p>
        {Object.entries(OWN_PAGES).map(([page, label]) => (
          <a key={page} href={currentId ? orgHref(page, currentId) : page} className={ITEM}>
            {label}
          </a>
        ))}
        <SignOutButton className={ITEM} />
      </div>
    </details>
  );
}
