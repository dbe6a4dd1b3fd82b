import type { Settings } from "@/lib/platform/settings";

/** The optional services that have pages in the console, and how to tell that each is set up. */
const SERVICES: Record<string, (settings: Settings) => unknown> = {
  tax: ({ digitax }) => digitax,
  transfers: ({ transfers }) => transfers,
  paybill: ({ transfers }) => transfers?.shortCode,
};

export const servicesOf = (settings: Settings): string[] =>
  Object.entries(SERVICES).flatMap(([name, isSetUp]) => (isSetUp(settings) ? name : []));
