import { handleApi } from "@/lib/api";
import type { Context } from "@/lib/context";

/** The headers that say who is calling. */
export type Credential = Record<string, string>;

export const bearer = (token: string): Credential => ({ authorization: `Bearer ${token}` });

export const asOwner = (org: { token: string; organizationId: string }): Credential => ({
  ...bearer(org.token),
  "x-organization-id": org.organizationId,
});

/** Calls the API in this process. `request` is a verb and a path. */
export async function callApi(ctx: Context, headers: Credential, request: string, body?: unknown) {
  const [, method, path] = /^(\w+) (.*)$/s.exec(request) ?? [];
  const response = await handleApi(
    ctx,
    new Request(ctx.settings.appUrl + path, {
      method,
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify(body),
    }),
  );
  const text = await response.text();
  const isJson = response.headers.get("content-type")?.includes("json");
  return { ...(isJson && JSON.parse(text)), status: response.status };
}
