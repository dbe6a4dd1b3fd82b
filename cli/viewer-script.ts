import { readdir, readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import path from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { takesGzip } from "@/lib/api/http/node-door";
import { PACKAGE_ROOT } from "./processes";

type Serve = (request: IncomingMessage, reply: ServerResponse) => Promise<void> | null;

/**
 * The script of /docs is 5 MB, and Next would compress it again for every stranger who asks.
 * Gives a handler that compresses it once, and that returns null for any other request.
 */
export async function viewerScript(): Promise<Serve> {
  const folder = path.resolve(PACKAGE_ROOT, process.env.NEXT_DIST_DIR || ".next", "static/media");
  const name = (await readdir(folder)).find((each) => each.startsWith("scalar.")) ?? "scalar.js";
  let zipped: Promise<Buffer> | undefined;
  return (request, reply) => {
    if (!request.url?.startsWith(`/_next/static/media/${name}`) || !takesGzip(request)) return null;
    zipped ??= readFile(path.join(folder, name)).then((script) => promisify(gzip)(script));
    return zipped.then((body) => {
      reply.writeHead(200, {
        "content-type": "application/javascript; charset=UTF-8",
        "content-encoding": "gzip",
        "content-length": body.length,
        "cache-control": "public, max-age=31536000, immutable",
        vary: "Accept-Encoding",
      });
      reply.end(body);
    });
  };
}
