import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sharedApp } from "@/test/support/app";

test.each(["/billing", "/v1/billing/methods", "/api/health/live", "/no-such-page"])(
  "%s carries the security headers",
  async (path) => {
    const { headers } = await sharedApp().client().get(path);
    expect(headers.get("content-security-policy")).toMatch(
      /default-src 'self'.*frame-ancestors 'none'/,
    );
    expect(headers.get("x-content-type-options")).toBe("nosniff");
    expect(headers.get("strict-transport-security")).toContain("max-age=");
    expect(headers.get("x-powered-by")).toBeNull();
  },
);

test("every inline script carries that reply's own nonce, which a caller cannot choose", async () => {
  const nonces = [];
  for (const path of ["/sign-in", "/sign-in", "/docs", "/no-such-page"]) {
    const headers = { "content-security-policy": "script-src 'nonce-chosen'" };
    const reply = await fetch(`${sharedApp().url}${path}`, { headers });
    const policy = reply.headers.get("content-security-policy");
    const [, nonce] = /script-src 'self' 'nonce-([\w-]{22,})'$/.exec(policy);
    const inline = (await reply.text()).match(/<script(?![^>]* src=)[^>]*>/g);
    expect(inline.filter((tag) => !tag.includes(`nonce="${nonce}"`))).toEqual([]);
    nonces.push(nonce);
  }
  expect(new Set(nonces).size).toBe(4);
});

test("the icon that browsers ask for by themselves is there", async () => {
  expect((await fetch(`${sharedApp().url}/favicon.ico`)).status).toBe(200);
});

test.each(["gzip", "identity"])("the script of /docs comes whole as %s", async (encoding) => {
  const folder = `${process.env.NEXT_DIST_DIR || ".next"}/static/media`;
  const name = readdirSync(folder).find((each) => each.startsWith("scalar."));
  const headers = { "accept-encoding": encoding };
  const reply = await fetch(`${sharedApp().url}/_next/static/media/${name}`, { headers });
  expect(reply.headers.get("content-encoding") ?? "identity").toBe(encoding);
  // One that is compressed as it is sent has no length.
  expect(reply.headers.has("content-length")).toBe(true);
  expect(reply.headers.get("cache-control")).toContain("immutable");
  expect((await reply.text()) === readFileSync(`${folder}/${name}`, "utf8")).toBe(true);
});
