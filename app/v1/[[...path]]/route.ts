import { handleApi } from "@/lib/api";
import { appContext } from "@/lib/runtime";

// For development: in production the web server answers these paths ahead of Next.
// Every verb and path goes to the one route table, so that a wrong one is answered in JSON too.
const handle = (request: Request): Promise<Response> => handleApi(appContext(), request);

export {
  handle as DELETE,
  handle as GET,
  handle as HEAD,
  handle as OPTIONS,
  handle as PATCH,
  handle as POST,
  handle as PUT,
};
