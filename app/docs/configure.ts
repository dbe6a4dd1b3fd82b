import type { ApiReferenceConfiguration } from "@scalar/fastify-api-reference";
import type { ViewerDocument } from "@/lib/api/openapi/for-viewer";

export type Configuration = Partial<ApiReferenceConfiguration>;

const slug = (name = ""): string => name.toLowerCase().replace(/\W+/g, "-");

/** Short anchors: an operation's id, a tag's name, `#shape-Payment`, `#shapes` and `#errors`. */
function expandAnchor({ paths, webhooks, tags }: ViewerDocument, hash: string): string | null {
  const name = hash.slice(1);
  if (name === "errors") return "#description/conventions";
  if (name === "shapes") return "#models";
  if (/^shape-\w+$/.test(name)) return `#models/${name.replace("shape-", "")}`;
  for (const [path, item] of Object.entries({ ...paths, ...webhooks })) {
    for (const [verb, { operationId, tags }] of Object.entries(item)) {
      if (operationId !== name) continue;
      const section = `#tag/${slug(tags[0])}`;
      return path in paths ? `${section}/${verb.toUpperCase()}${path}` : section;
    }
  }
  return tags.some((tag) => slug(tag.name) === slug(name)) ? `#tag/${slug(name)}` : null;
}

export const configure = (document: ViewerDocument): Configuration => ({
  // The policy lets the page call its own origin alone, which may be spelt unlike APP_URL.
  content: { ...document, servers: [{ url: location.origin }] },
  // Without the cookie, a request does only what a token typed into the page allows.
  customFetch: (input, init) => fetch(input, { ...init, credentials: "omit" }),
  persistAuth: false,
  // Left empty, the samples would call it a secret token.
  authentication: { securitySchemes: { organization: { value: "YOUR_ORGANIZATION_ID" } } },

  // Each of these would reach, or lead to, Scalar's own services.
  agent: { disabled: true },
  mcp: { disabled: true },
  telemetry: false,
  withDefaultFonts: false,
  hideClientButton: true,
  showDeveloperTools: "never",

  // The introduction links to /openapi.json, which is the document to generate a client from.
  documentDownloadType: "none",
  hideDarkModeToggle: true,
  theme: "none",
  orderSchemaPropertiesBy: "preserve",
  generateTagSlug: ({ name }) => slug(name),
  redirect: (hash) => expandAnchor(document, hash),
});
