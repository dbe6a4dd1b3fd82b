"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";

function createClient(): QueryClient {
  return new QueryClient({
    // Offline, a request fails and says so. Queued, it could pay long after the payer gave up.
    defaultOptions: {
      queries: { networkMode: "always", retry: false, refetchOnReconnect: true },
      mutations: { networkMode: "always" },
    },
  });
}

// One for the whole tab, so that what a page last saw is still there after a visit to another.
const browserClient = typeof window === "undefined" ? null : createClient();

/** The layout of each group of pages that needs it. A pay link's page does without, to stay small. */
export function QueryProvider({ children }: { children: ReactNode }): ReactNode {
  const [client] = useState(() => browserClient ?? createClient());
  return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
}
