import type { IncomingMessage } from "node:http";

/**
 * Next answers a path with broken percent-encoding, and the verb TRACE, with a 500 before any route
 * sees them. This turns each into a request that the routes refuse in the ordinary way.
 */
export function mendRequest(request: IncomingMessage): void {
  if (request.method === "TRACE") request.method = "OPTIONS";
  // A target may be a whole address, which must not be a way round the direct door's rate limit.
  if (!request.url?.startsWith("/")) request.url = request.url?.replace(/^\w+:\/\/[^/?]*\/?/, "/");
  if (!request.url?.includes("%")) return;
  request.url = request.url.replace(/^[^?]*/, (path) => {
    try {
      decodeURIComponent(path);
      return path;
    } catch {
      return path.replaceAll("%", "%25");
    }
  });
}
