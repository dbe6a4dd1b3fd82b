import { ROUTE_GROUPS } from "@/lib/api";
import { cookieName } from "@/lib/identity/session-cookie";
import type { Settings } from "@/lib/platform/settings";
import { introduction } from "./introduction";
import { operation } from "./operation";
import { refusalReplies } from "./refusals";
import { namedSchemas } from "./schemas";
import { servicePaths } from "./service-paths";
import type { Document, PathItem } from "./types";
import { outboundWebhooks, WEBHOOKS_TAG } from "./webhooks";

function paths(): Document["paths"] {
  const found: Record<string, PathItem> = {};
  for (const [tag, routes] of Object.entries(ROUTE_GROUPS)) {
    for (const route of routes) {
      (found[route.path] ??= {})[route.method.toLowerCase()] = operation(route, tag);
    }
  }
  return { ...found, ...servicePaths() };
}

const securitySchemes = (settings: Settings): Record<string, object> => ({
  token: {
    type: "http",
    scheme: "bearer",
    description: "An API token, or a JWT from the identity provider where one is set up.",
  },
  session: {
    type: "apiKey",
    in: "cookie",
    name: cookieName(settings, "session"),
    description: "What the billing pages use. A write from another site is refused.",
  },
  serviceKey: {
    type: "http",
    scheme: "bearer",
    description: "A service key, from `admin create-key` or the console. For `/v1/operator` alone.",
  },
  metricsToken: { type: "http", scheme: "bearer", description: "The `METRICS_TOKEN` setting." },
});

const built = new WeakMap<Settings, Document>();

/** Made from the route table, and so from the schemas that validate requests. */
export function openApiDocument(settings: Settings): Document {
  const document = built.get(settings) ?? {
    openapi: "3.1.0",
    info: { title: "Nyota Billing API", version: "1", description: introduction(settings) },
    servers: [{ url: settings.appUrl }],
    tags: [...Object.keys(ROUTE_GROUPS), WEBHOOKS_TAG].map((name) => ({ name })),
    paths: paths(),
    webhooks: outboundWebhooks(),
    components: {
      securitySchemes: securitySchemes(settings),
      schemas: namedSchemas(),
      responses: refusalReplies(),
    },
  };
  built.set(settings, document);
  return document;
}
