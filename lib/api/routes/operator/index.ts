import type { Route } from "@/lib/api/http/route";
import { keyRoutes } from "./keys";
import { logRoutes } from "./log";

/** The seller's routes, under the headings that the reference gives them. */
export const OPERATOR_GROUPS: Record<string, Route[]> = {
  "Operator: staff, keys and log": [...keyRoutes, ...logRoutes],
};
