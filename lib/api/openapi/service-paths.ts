import { z } from "zod";
import { operationId } from "./operation";
import { asJson, replySchema } from "./schemas";
import type { PathItem, Reply } from "./types";

const json = (description: string, zod: z.ZodType): Reply => ({
  description,
  content: asJson(replySchema(zod)),
});

const status = (word: string): z.ZodType => z.object({ status: z.literal(word) });

/** The handlers that stand outside the route table. */
export function servicePaths(): Record<string, PathItem> {
  const get = (
    path: string,
    summary: string,
    responses: Record<string, Reply>,
  ): [string, PathItem] => [
    path,
    {
      get: {
        operationId: operationId("get", path),
        tags: ["Operations"],
        summary,
        security: [],
        parameters: [],
        responses,
      },
    },
  ];
  return Object.fromEntries([
    get("/api/health", "Ask whether this process is ready for requests", {
      200: json("The database answers.", status("ready")),
      503: json("The database does not answer.", status("database_unreachable")),
    }),
    get("/api/health/live", "Ask whether this process is alive", {
      200: json("It is.", status("alive")),
    }),
    get("/openapi.json", "Get this API's OpenAPI document", {
      200: json("The document.", z.looseObject({ openapi: z.string() })),
    }),
  ]);
}
