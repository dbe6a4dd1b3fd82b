import { readdirSync } from "node:fs";
import type { Route } from "@/lib/api/http/route";

export const nameOf = ({ method, path }: Pick<Route, "method" | "path">): string =>
  `${method} ${path}`;

/** The route's path with `value` for every parameter. */
export const pathOf = ({ path }: Route, value = "unknown"): string =>
  path.replace(/\{\w+\}/g, () => value);

/** The two handlers that pass every request on to the route table. */
export const HANDLERS_OF_THE_TABLE = ["/api/v1/[[...path]]", "/v1/[[...path]]"];

/** The path of every route handler under app/, sorted. */
export const handlerPaths = (): string[] =>
  readdirSync("app", { recursive: true, encoding: "utf8" })
    .flatMap((file) => /^(.*)\/route\.[jt]sx?$/.exec(`/${file}`)?.[1] ?? [])
    .sort();
