import { openApiDocument } from "@/lib/api/openapi/document";
import { appContext } from "@/lib/runtime";

export const dynamic = "force-dynamic";

export function GET(): Response {
  return Response.json(openApiDocument(appContext().settings));
}
