"use client";

import Link from "next/link";
import { type ReactNode, useRef, useState } from "react";
import { Announcer } from "@/components/ui/announcer";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Star } from "@/components/ui/icon";
import { useFocusNearby } from "@/components/ui/use-focus-nearby";
import { useReady } from "@/components/ui/use-ready";
import { Navigation } from "./navigation";
import { SearchBox } from "./search-box";

/** A side bar on a desk, and a menu on a phone. */
export function ConsoleShell({ children }: { children: ReactNode }): ReactNode {
  const [menuOpen, setMenuOpen] = useState(false);
  const closeMenu = (): void => setMenuOpen(false);
  const main = useRef<HTMLElement>(null);
  const ready = useReady();
  useFocusNearby(main);
  return (
    <div className="grid grow grid-cols-1 lg:grid-cols-[14rem_minmax(0,1fr)]">
      <aside aria-label="Side bar" className="on-night max-lg:hidden">
        <a href="#content" className="link sr-only focus:not-sr-only focus:p-3">
          Skip to the content
        </a>
        <div className="sticky top-0 flex max-h-dvh flex-col gap-4 overflow-y-auto p-3">
          <p className="flex min-h-10 shrink-0 items-center gap-2 px-3 text-lg font-semibold tracking-tight">
            <Star className="size-5 text-star" /> Nyota
            <span className="text-sm font-normal text-muted">Console</span>
          </p>
          <Navigation />
        </div>
      </aside>
      <div>
        <header className="border-b border-line bg-surface">
          <div className="mx-auto flex max-w-7xl items-center gap-2.5 px-4 py-2.5 lg:px-8">
            <Link
              href="/console"
              prefetch={false}
              aria-label="Console home"
              className="grid size-10 shrink-0 place-items-center rounded-xl bg-night text-star lg:hidden"
            >
              <Star className="size-5" />
            </Link>
            <SearchBox />
            <Button
              size="small"
              className="ml-auto lg:hidden"
              disabled={!ready}
              onClick={() => setMenuOpen(true)}
            >
              Menu
            </Button>
          </div>
        </header>
        <main id="content" ref={main} className="mx-auto max-w-7xl px-4 pt-5 pb-16 sm:pt-8 lg:px-8">
          <Announcer>{children}</Announcer>
        </main>
      </div>
      {menuOpen && (
        <Dialog title="Console" onClose={closeMenu}>
          <div className="-mx-3">
            <Navigation onGo={closeMenu} />
          </div>
        </Dialog>
      )}
    </div>
  );
}
