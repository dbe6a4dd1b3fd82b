import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import type { Document, Operation, Reply as Documented } from "@/lib/api/openapi/types";
import type { Reply } from "./client";

const TABLE_PATH = /^(\/api)?\/v1\//;

export type CheckReply = (method: string, target: string, reply: Reply) => void;

const pointer = (...parts: (string | number)[]): string =>
  `#/${parts.map((part) => encodeURIComponent(String(part).replaceAll("/", "~1"))).join("/")}`;

/** Where the document describes this reply. An unknown path or verb may only be refused as such. */
function locate(document: Document, verb: string, pathname: string, status: number): string | null {
  const onPath = Object.keys(document.paths)
    .filter((path) => new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}/?$`).test(pathname))
    .sort((a, b) => a.split("{").length - b.split("{").length);
  const path = onPath.find((each) => document.paths[each]?.[verb]);
  if (path === undefined) {
    const name = `${pathname.startsWith("/api/v1") ? "Bare" : ""}Error${status}`;
    return status === (onPath.length > 0 ? 405 : 404)
      ? pointer("components", "responses", name)
      : null;
  }
  const found = (document.paths[path]?.[verb] as Operation).responses[status];
  if (!found) return null;
  return "$ref" in found ? found.$ref : pointer("paths", path, verb, "responses", status);
}

/** Gives a check that throws for a route, status, media type or field that is not documented. */
export function replyChecker(document: Document): CheckReply {
  const ajv = new Ajv2020({ strict: false, allErrors: true, validateSchema: false });
  addFormats(ajv);
  ajv.addSchema(document, "api");
  const at = (place: string): Documented =>
    place
      .split("/")
      .slice(1)
      .map((part) => decodeURIComponent(part).replaceAll("~1", "/"))
      .reduce(
        (inner, key) => inner[key] as never,
        document as never as Record<string, never>,
      ) as never;

  return (method, target, { status, headers, body, text }) => {
    const { pathname } = new URL(`http://localhost${target}`);
    // Next itself redirects a doubled or trailing slash, before any route sees it.
    if (status === 308) return;
    if (!TABLE_PATH.test(pathname) && !(method === "GET" && pathname in document.paths)) return;
    const fail = (problem: string): never => {
      throw new Error(`${method} ${target} answered ${status}: ${problem}\n${text.slice(0, 1000)}`);
    };
    const verb = method === "HEAD" ? "get" : method.toLowerCase();
    const place = locate(document, verb, pathname, status) ?? fail("not in /openapi.json");
    const mediaType = headers.get("content-type")?.split(";")[0] ?? "no media type";
    if (!at(place).content?.[mediaType]) fail(`${mediaType} is not in /openapi.json`);
    if (method === "HEAD" || mediaType !== "application/json") return;
    if (!ajv.validate(`api${place}/content/application~1json/schema`, body)) {
      const problems = ajv.errors?.map(
        ({ instancePath, message, params }) =>
          `${instancePath} ${message} ${JSON.stringify(params)}`,
      );
      fail(`unlike /openapi.json: ${problems?.slice(0, 10).join("; ")}`);
    }
  };
}

let shared: Promise<CheckReply> | undefined;

/** Checks against the document that the app serves, which is the same for every instance. */
export function servedReplyChecker(url: string): Promise<CheckReply> {
  shared ??= fetch(`${url}/openapi.json`)
    .then(async (response) => replyChecker((await response.json()) as Document))
    .catch((error: unknown) => {
      shared = undefined;
      throw error;
    });
  return shared;
}
