/** All that is asked of a request's headers, so that no `Headers` need be built to read them. */
export type RequestHeaders = Pick<Headers, "get" | "has">;

/** The token of an `Authorization: Bearer` header. */
export const bearerToken = (headers: RequestHeaders): string | undefined =>
  /^bearer\s+(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
