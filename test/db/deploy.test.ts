import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROUTES } from "@/lib/api";
import { WEBHOOK_LIMIT_BYTES } from "@/lib/api/http/input";
import { STATEMENT_LIMITS } from "@/lib/gateways/statements/types";
import { pathOf } from "@/test/support/routes";

const site = readFileSync("deploy/nginx.conf", "utf8");

test("nginx masks every path that holds a secret", () => {
  const masked = new RegExp(/"~(.*?)" "\$1/.exec(site)[1]);
  const paths = ROUTES.filter(({ path }) => /\{(token|secret)\}/.test(path)).map((route) =>
    pathOf(route, "hidden"),
  );
  expect(paths).not.toEqual([]);
  for (const path of [...paths, "/pay/hidden"]) {
    expect(masked.exec(path)?.[1] ?? path).not.toContain("hidden");
  }
});

test("nginx takes bodies as large as the app does", () => {
  const limits = [...site.matchAll(/client_max_body_size (\d+)m/g)].map(([, mb]) => +mb * 2 ** 20);
  expect(limits).toEqual([WEBHOOK_LIMIT_BYTES, STATEMENT_LIMITS.bytes]);
});
