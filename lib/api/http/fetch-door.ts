import type { Context } from "@/lib/context";
import type { Dispatch } from "./dispatch";
import type { ApiRequest } from "./request";

/** The routes as a function from `Request` to `Response`, for Next's route handlers. */
export function fetchDoor(
  dispatch: Dispatch,
): (ctx: Context, request: Request) => Promise<Response> {
  return async (ctx, { method, url, headers, body }) => {
    const chunks = (body ?? []) as ApiRequest["body"];
    const reply = await dispatch(ctx, { method, url: new URL(url), headers, body: chunks });
    return new Response(reply.body, reply);
  };
}
