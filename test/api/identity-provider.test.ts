import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { exportJWK, generateKeyPair, type JWTPayload, SignJWT, UnsecuredJWT } from "jose";
import { afterAll, beforeAll, expect, test } from "vitest";
import { authenticate } from "@/lib/identity/authenticate";
import { linkIdentity, unlinkIdentity } from "@/lib/identity/identities";
import type { ApiOrg } from "@/test/support/app";
import { uniqueEmail } from "@/test/support/organizations";
import { type Stack, startStack } from "@/test/support/stack";

const [issuer, audience] = ["https://id.example.com", "billing"];
const keys = {
  ES256: await generateKeyPair("ES256"),
  RS256: await generateKeyPair("RS256"),
  ES384: await generateKeyPair("ES384"),
};
const published = await Promise.all(
  Object.entries(keys).map(async ([kid, pair]) => ({ ...(await exportJWK(pair.publicKey)), kid })),
);
const provider = createServer((request, reply) => {
  if (request.url === "/jwks") reply.end(JSON.stringify({ keys: published }));
  else reply.writeHead(500).end();
});

let stack: Stack;
let org: ApiOrg;
let jwksUrl: string;

beforeAll(async () => {
  await once(provider.listen(0, "127.0.0.1"), "listening");
  jwksUrl = `http://127.0.0.1:${(provider.address() as AddressInfo).port}/jwks`;
  const env = { JWT_JWKS_URL: jwksUrl, JWT_ISSUER: issuer, JWT_AUDIENCE: audience };
  stack = await startStack({ env, workers: 0 });
  org = await stack.createOrg();
  await linkIdentity(stack.ctx, { ...linkOf("linked"), email: org.email, role: "owner" });
});
afterAll(async () => {
  provider.close();
  await stack.close();
});

const linkOf = (subject: string) =>
  ({ subject, email: uniqueEmail(), org: org.organizationId, role: "billing" }) as const;
const inSeconds = (seconds: number) => Math.floor(Date.now() / 1000) + seconds;
const claimsWith = (claims: JWTPayload = {}) => ({
  iss: issuer,
  aud: audience,
  sub: "linked",
  exp: inSeconds(300),
  ...claims,
});
const sign = (
  claims?: JWTPayload,
  alg = "ES256",
  key: CryptoKey | Uint8Array = keys[alg as keyof typeof keys].privateKey,
  kid = alg,
) => new SignJWT(claimsWith(claims)).setProtectedHeader({ alg, kid }).sign(key);

async function statusWith(jwt: string | Promise<string>) {
  const api = stack.client({ token: await jwt, organizationId: org.organizationId });
  return (await api.get("/v1/billing/subscription")).status;
}

test.each(["ES256", "RS256"])("a token signed with %s is accepted", async (alg) => {
  expect(await statusWith(sign({}, alg))).toBe(200);
});

test.each<[string, () => string | Promise<string>]>([
  ["that has expired", () => sign({ exp: inSeconds(-60) })],
  ["that never expires", () => sign({ exp: undefined })],
  ["that is not valid yet", () => sign({ nbf: inSeconds(200) })],
  ["of another issuer", () => sign({ iss: "https://other.example" })],
  ["with no issuer", () => sign({ iss: undefined })],
  ["for another audience", () => sign({ aud: "mail" })],
  ["with no audience", () => sign({ aud: undefined })],
  ["of a subject that is not linked", () => sign({ sub: "unknown" })],
  ["whose subject holds a NUL", () => sign({ sub: "a\0" })],
  ["signed with ES384", () => sign({}, "ES384")],
  ["signed with HS256", () => sign({}, "HS256", new Uint8Array(32))],
  ["that is unsigned", () => new UnsecuredJWT(claimsWith()).encode()],
  ["naming an unknown key", () => sign({}, "ES256", keys.ES256.privateKey, "unknown")],
  [
    "signed by someone else",
    async () => sign({}, "ES256", (await generateKeyPair("ES256")).privateKey),
  ],
])("a token %s gets 401", async (_what, make) => {
  expect(await statusWith(make())).toBe(401);
});

test("the operator links a subject, and unlinks it", async () => {
  const jwt = await sign({ sub: "clerk|7" });
  const subject = ["--subject", "clerk|7"];
  const place = ["--email", "Clerk@Example.com", "--org", org.organizationId, "--role", "billing"];
  const linked = await stack.admin("link-identity", ...subject, ...place);
  expect(JSON.parse(linked.stdout)).toMatchObject({ subject: "clerk|7", role: "billing" });
  expect(await statusWith(jwt)).toBe(200);
  expect((await stack.admin("unlink-identity", ...subject)).code).toBe(0);
  expect(await statusWith(jwt)).toBe(401);
});

test("a link's role can be changed, or taken away in one organization", async () => {
  const [link, jwt] = [linkOf("moving"), await sign({ sub: "moving" })];
  await linkIdentity(stack.ctx, { ...link, role: "member" });
  expect(await statusWith(jwt)).toBe(403);
  await linkIdentity(stack.ctx, link);
  expect(await statusWith(jwt)).toBe(200);
  await unlinkIdentity(stack.ctx, "moving", org.organizationId);
  expect(await statusWith(jwt)).toBe(403);
});

test("a link that would mislead is refused", async () => {
  const link = (changes: object) => linkIdentity(stack.ctx, { ...linkOf("linked"), ...changes });
  await expect(link({})).rejects.toThrow(`It is linked to ${org.email}`);
  await expect(link({ email: org.email })).rejects.toMatchObject({ code: "last_owner" });
  await expect(link({ org: "org_unknown" })).rejects.toMatchObject({ code: "not_found" });
});

test("tokens count only while the provider is set up, and its outage is no 401", async () => {
  const headers = new Headers({ authorization: `Bearer ${await sign()}` });
  const under = (identityProvider: typeof stack.ctx.settings.identityProvider) =>
    authenticate(
      { ...stack.ctx, settings: { ...stack.ctx.settings, identityProvider } },
      headers,
      null,
    );
  expect(await under(null)).toBeNull();
  await expect(under({ issuer, audience, jwksUrl: `${jwksUrl}-down` })).rejects.toMatchObject({
    code: "service_unavailable",
  });
});
