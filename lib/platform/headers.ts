/** All that is asked of a request's headers, so that no `Headers` need be built to read them. */
export type RequestHeaders = Pick<Headers, "get" | "has">;
