import { createDispatch } from "@/lib/api/http/dispatch";
import { fetchDoor } from "@/lib/api/http/fetch-door";
import { nodeDoor } from "@/lib/api/http/node-door";
import type { Route } from "@/lib/api/http/route";
import { billRoutes, payLinkRoutes } from "./routes/bills";
import { accountRoutes } from "./routes/account";
import { eventRoutes } from "./routes/events";
import { gatewayWebhookRoutes } from "./routes/gateway-webhooks";
import { historyRoutes } from "./routes/history";
import { identityRoutes } from "./routes/identity";
import { mailStopRoutes } from "./routes/mail-stops";
import { mayaRoutes } from "./routes/maya";
import { operationsRoutes } from "./routes/operations";
import { OPERATOR_GROUPS } from "./routes/operator";
import { organizationRoutes } from "./routes/organizations";
import { payRoutes } from "./routes/pay";
import { paybillCallbackRoutes } from "./routes/paybill-callbacks";
import { subscriptionRoutes } from "./routes/subscription";
import { transferRoutes } from "./routes/transfers";

/** Every API route, under the heading that the reference gives it. */
export const ROUTE_GROUPS: Record<string, Route[]> = {
  Paying: [...payRoutes, ...billRoutes],
  "Pay links": payLinkRoutes,
  "Paybill and bank": transferRoutes,
  Subscription: subscriptionRoutes,
  Records: historyRoutes,
  Events: eventRoutes,
  "Maya subscriptions": mayaRoutes,
  Organizations: organizationRoutes,
  Accounts: [...identityRoutes, ...accountRoutes],
  Mail: mailStopRoutes,
  ...OPERATOR_GROUPS,
  "Gateway webhooks": [...gatewayWebhookRoutes, ...paybillCallbackRoutes],
  Operations: operationsRoutes,
};

export const ROUTES = Object.values(ROUTE_GROUPS).flat();

const dispatch = createDispatch(ROUTES);
/** The table's two doors: the web server uses the first, and `npm run dev` the second. */
export const serveApi = nodeDoor(dispatch);
export const handleApi = fetchDoor(dispatch);
