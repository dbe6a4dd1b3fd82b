import { createDispatch } from "@/lib/api/http/dispatch";
import type { Route } from "@/lib/api/http/route";
import { accountRoutes } from "./routes/identity";
import { eventRoutes } from "./routes/events";
import { gatewayWebhookRoutes } from "./routes/gateway-webhooks";
import { mayaRoutes } from "./routes/maya";
import { organizationRoutes } from "./routes/organizations";
import { operationsRoutes } from "./routes/operations";
import { payRoutes } from "./routes/pay";
import { recordRoutes } from "./routes/history";
import { subscriptionRoutes } from "./routes/subscription";

/** Every API route, under the heading that the reference gives it. */
export const ROUTE_GROUPS: Record<string, Route[]> = {
  Paying: payRoutes,
  Subscription: subscriptionRoutes,
  Records: recordRoutes,
  Events: eventRoutes,
  "Maya subscriptions": mayaRoutes,
  Organizations: organizationRoutes,
  Accounts: accountRoutes,
  "Gateway webhooks": gatewayWebhookRoutes,
  Operations: operationsRoutes,
};

export const ROUTES = Object.values(ROUTE_GROUPS).flat();
export const handleApi = createDispatch(ROUTES);
