import type { Route } from "@/lib/api/http/route";
import { authenticatorRoutes } from "./authenticator";
import { catalogRoutes, couponRoutes } from "./catalog";
import { customerActionRoutes } from "./customer-actions";
import { customerRoutes } from "./customers";
import { keyRoutes } from "./keys";
import { logRoutes } from "./log";
import { reportRoutes } from "./reports";
import { paymentRoutes } from "./payments";
import { staffRoutes } from "./staff";
import { transferRoutes } from "./transfers";
import { taxRoutes } from "./tax";
import { webhookRoutes } from "./webhooks";
import { workRoutes } from "./work";

/** The seller's routes, under the headings that the reference gives them. */
export const OPERATOR_GROUPS: Record<string, Route[]> = {
  "Operator: customers": [...customerRoutes, ...customerActionRoutes, ...paymentRoutes],
  "Operator: transfers and statements": transferRoutes,
  "Operator: work lists and webhooks": [...workRoutes, ...webhookRoutes],
  "Operator: staff, keys and log": [
    ...staffRoutes,
    ...authenticatorRoutes,
    ...keyRoutes,
    ...logRoutes,
  ],
  "Operator: catalog and coupons": [...catalogRoutes, ...couponRoutes],
  "Operator: tax invoices": taxRoutes,
  "Operator: reports": reportRoutes,
};
