import type { Route } from "@/lib/api/http/route";
import { authenticatorRoutes } from "./authenticator";
import { catalogRoutes, couponRoutes } from "./catalog";
import { keyRoutes } from "./keys";
import { logRoutes } from "./log";
import { reportRoutes } from "./reports";
import { staffRoutes } from "./staff";

/** The seller's routes, under the headings that the reference gives them. */
export const OPERATOR_GROUPS: Record<string, Route[]> = {
  "Operator: staff, keys and log": [
    ...staffRoutes,
    ...authenticatorRoutes,
    ...keyRoutes,
    ...logRoutes,
  ],
  "Operator: catalog and coupons": [...catalogRoutes, ...couponRoutes],
  "Operator: reports": reportRoutes,
};
