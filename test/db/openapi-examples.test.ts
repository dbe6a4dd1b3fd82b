import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ROUTES } from "@/lib/api";
import { openApiDocument } from "@/lib/api/openapi/document";
import { forViewer } from "@/lib/api/openapi/for-viewer";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { asOwner, callApi } from "@/test/support/call-api";
import { closeAudited } from "@/test/support/close-audited";
import { callOperator } from "@/test/support/operator";
import { nameOf } from "@/test/support/routes";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => closeAudited(bed));

function documented(name: string) {
  const [method, path] = name.split(" ");
  const { requestBody, parameters } = openApiDocument(bed.ctx.settings).paths[path][
    method.toLowerCase()
  ];
  const { schema, examples = {} } = requestBody?.content["application/json"] ?? {};
  const query = parameters.filter((each) => each.in === "query" && each.required);
  return { schema, bodies: Object.values(examples).map(({ value }) => value as any), query };
}

test("every body and required query has an example, which its schema and its route accept", () => {
  const ajv = addFormats(new Ajv2020({ strict: false }));
  for (const route of ROUTES) {
    const name = nameOf(route);
    const { schema, bodies, query } = documented(name);
    expect.soft(bodies.length > 0, name).toBe(Boolean(route.body));
    for (const body of bodies) {
      expect.soft(ajv.validate(schema, body) || ajv.errors, name).toBe(true);
      expect.soft(route.body.safeParse(body).error, name).toBeUndefined();
      expect
        .soft(Object.keys(schema.properties), name)
        .toEqual(expect.arrayContaining(Object.keys(body)));
    }
    for (const { schema, example } of query) {
      expect.soft(ajv.validate(schema, example) || ajv.errors, name).toBe(true);
    }
  }
});

test("every example of the five published endpoints succeeds for an owner made as the demo's is", async () => {
  const owner = asOwner(await bed.createOrg());
  async function send(name: string, body?: object) {
    const query = documented(name).query.map(({ name, example }) => [name, String(example)]);
    const reply = await callApi(bed.ctx, owner, `${name}?${new URLSearchParams(query)}`, body);
    expect(reply, `${name}: ${reply.error}`).toMatchObject({ status: 200, success: true });
    return reply;
  }
  const [byCard, byMpesa, topUp, bySaved] = documented("POST /v1/billing/pay").bodies;
  const [later, now] = documented("POST /v1/billing/upgrade").bodies;

  const { reference } = await send("POST /v1/billing/pay", byCard);
  await bed.sandbox.payCheckout({ checkout: reference });
  await reconcile(bed.ctx, reference);
  const paymentMethodId = (await send("GET /v1/billing/methods")).data[0].id;
  await send("POST /v1/billing/pay", { ...bySaved, paymentMethodId });
  await send("POST /v1/billing/pay", topUp);
  await send("POST /v1/billing/pay", byMpesa);
  await send("GET /v1/billing/upgrade/preview");
  await send("POST /v1/billing/upgrade", later);
  await send("POST /v1/billing/upgrade", { ...now, paymentMethodId });
  await send("POST /v1/billing/cancel");

  const { data } = await send("GET /v1/billing/subscription");
  expect(data).toMatchObject({ plan: "growth", seats: 20, cancelAtPeriodEnd: true });
});

test.each([
  "POST /v1/operator/organizations/{id}/credit",
  "POST /v1/operator/organizations/{id}/trial",
  "POST /v1/operator/transfers",
  "PUT /v1/operator/catalog/{currency}",
  "POST /v1/operator/coupons",
])("the example of %s succeeds with a service key", async (name) => {
  const { organizationId } = await bed.createOrg();
  const [body] = documented(name).bodies;
  const request = name.replace("{id}", organizationId).replace("{currency}", "KES");
  const filled = body.organizationId ? { ...body, organizationId } : body;
  expect(await callOperator(bed, request, filled)).toMatchObject({ success: true });
});

test("the viewer has the five first, and every other route once under its reader", () => {
  const document = openApiDocument(bed.ctx.settings);
  const before = JSON.stringify(document);
  const shown = forViewer(document);
  const routesUnder = (tag: string) =>
    Object.entries(shown.paths).flatMap(([path, item]) =>
      Object.keys(item)
        .filter((verb) => item[verb].tags[0] === tag)
        .map((verb) => `${verb.toUpperCase()} ${path}`),
    );
  const [first, payer, seller, gateways] = shown.tags
    .filter(({ parent }) => !parent)
    .map((top) => [top, ...shown.tags.filter(({ parent }) => parent === top.name)])
    .map((tags) => tags.flatMap(({ name }) => routesUnder(name)));

  expect(first).toEqual([
    "GET /v1/billing/methods",
    "POST /v1/billing/pay",
    "GET /v1/billing/upgrade/preview",
    "POST /v1/billing/upgrade",
    "POST /v1/billing/cancel",
  ]);
  expect(payer.filter((name) => /operator|webhook/.test(name))).toEqual([]);
  expect(gateways).toContain("POST /v1/webhooks/paystack");
  expect([...first, ...payer, ...seller, ...gateways].sort()).toEqual(
    [...ROUTES.map(nameOf), "GET /api/health", "GET /api/health/live", "GET /openapi.json"].sort(),
  );
  expect(JSON.stringify(document)).toBe(before);
});
