import type { Document, Operation, PathItem } from "./types";
import { WEBHOOKS_TAG } from "./webhooks";

const PUBLISHED_TAG = {
  name: "Published endpoints",
  description: "These five are enough to take a payment, change a plan and cancel it.",
};

/** In the order in which a subscriber meets them. */
const PUBLISHED = [
  ["get", "/v1/billing/methods"],
  ["post", "/v1/billing/pay"],
  ["get", "/v1/billing/upgrade/preview"],
  ["post", "/v1/billing/upgrade"],
  ["post", "/v1/billing/cancel"],
] as const;

const READERS = {
  payer: "For the payer",
  seller: "For the seller's programs",
  gateway: "For gateways",
};

const ORGANIZATION = {
  type: "apiKey",
  in: "header",
  name: "X-Organization-Id",
  description: "Replace the value with your organization's id.",
};

const AS_MEMBER: Record<string, []> = { token: [], organization: [] };

export type ViewerDocument = Document & Pick<Operation, "security">;

function readerOf(tag: string): string {
  if (tag === "Gateway webhooks") return READERS.gateway;
  const ofSeller = tag.startsWith("Operator") || tag === "Operations" || tag === WEBHOOKS_TAG;
  return ofSeller ? READERS.seller : READERS.payer;
}

/** The viewer sends no cookie, and asks for a credential once but for a header on every route. */
function withCredentials(operation: Operation): Operation {
  const parameters = operation.parameters.filter(({ name }) => name !== ORGANIZATION.name);
  if (parameters.length < operation.parameters.length) {
    return { ...operation, parameters, security: [AS_MEMBER] };
  }
  const bearers = operation.security.filter((way) => !("session" in way));
  return bearers.length > 0 ? { ...operation, security: bearers } : operation;
}

/**
 * The document as /docs shows it. /openapi.json keeps its own tags and parameters, since a
 * generated client takes its classes and arguments from them.
 */
export function forViewer(document: Document): ViewerDocument {
  const paths: Record<string, PathItem> = Object.fromEntries(
    PUBLISHED.map(([, path]) => [path, {}]),
  );
  for (const [path, item] of Object.entries(document.paths)) {
    for (const [verb, operation] of Object.entries(item)) {
      const published = PUBLISHED.some((each) => each[0] === verb && each[1] === path);
      const tags: Operation["tags"] = published ? [PUBLISHED_TAG.name] : operation.tags;
      (paths[path] ??= {})[verb] = { ...withCredentials(operation), tags };
    }
  }
  const tags = [
    PUBLISHED_TAG,
    ...Object.values(READERS).map((name) => ({ name })),
    ...document.tags.map((tag) => ({ ...tag, parent: readerOf(tag.name) })),
  ];
  const securitySchemes = { ...document.components.securitySchemes, organization: ORGANIZATION };
  return {
    ...document,
    paths,
    tags,
    // What the form beside the introduction offers.
    security: [AS_MEMBER, { serviceKey: [] }],
    components: { ...document.components, securitySchemes },
  };
}
