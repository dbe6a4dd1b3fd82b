import { Ajv2020 } from "ajv/dist/2020.js";
import { beforeAll, expect, test } from "vitest";
import { ROUTES } from "@/lib/api";
import { EVENT_TYPES } from "@/lib/contract/events";
import { ERROR_STATUS } from "@/lib/platform/errors";
import { sharedApp } from "@/test/support/app";
import { replyChecker } from "@/test/support/check-reply";
import { handlerPaths, HANDLERS_OF_THE_TABLE } from "@/test/support/routes";

// The client checks every reply of every API test against the document; see check-reply.ts.

const app = sharedApp();
let document: any;
beforeAll(async () => void (document = (await app.client().get("/openapi.json")).body));

const operations = () =>
  Object.values<any>({ ...document.paths, ...document.webhooks }).flatMap((item) =>
    Object.values<any>(item),
  );

test("every route in the table and every handler under app/ is documented", () => {
  expect(document.openapi).toBe("3.1.0");
  const inTable = ROUTES.filter(
    ({ method, path }) => !document.paths[path]?.[method.toLowerCase()],
  );
  const underApp = handlerPaths().filter((path) => !document.paths[path]);
  expect(inTable).toEqual([]);
  // next-auth's own protocol serves the sign-in page, and is no part of the API.
  expect(underApp).toEqual(["/api/auth/[...nextauth]", ...HANDLERS_OF_THE_TABLE]);
});

test("every reference resolves, every schema is valid and every operation has its own id", () => {
  const ajv = new Ajv2020();
  const schemas: unknown[] = Object.values(document.components.schemas);
  JSON.stringify(document, (key, value) => {
    if (key === "schema") schemas.push(value);
    if (key === "$ref") {
      expect(
        value
          .split("/")
          .slice(1)
          .reduce((at: any, part: string) => at?.[part], document),
        value,
      ).toBeDefined();
    }
    return value;
  });
  expect(schemas.filter((schema) => !ajv.validateSchema(schema as object))).toEqual([]);
  const ids = operations().map(({ operationId }) => operationId);
  expect(new Set(ids).size).toBe(ids.length);
});

test("choices, ranges and required fields come through the lenient field helpers", () => {
  const upgrade = document.paths["/v1/billing/upgrade"].post;
  expect(upgrade.requestBody.content["application/json"].schema).toMatchObject({
    required: ["newPlan", "newSeats", "newCycle"],
    properties: {
      newSeats: { type: "integer", minimum: 1, maximum: 1_000_000 },
      newCycle: { enum: ["monthly", "yearly"] },
      when: { enum: ["now", "period_end"] },
    },
  });
  expect(upgrade.parameters).toMatchObject([
    { name: "X-Organization-Id", required: true },
    { name: "Idempotency-Key", required: false },
  ]);
  const { parameters } = document.paths["/v1/billing/upgrade/preview"].get;
  expect(parameters).toContainEqual(
    expect.objectContaining({ name: "newSeats", in: "query", required: true }),
  );

  const fields = operations().flatMap(({ requestBody, parameters }) => [
    ...Object.values(requestBody?.content["application/json"]?.schema.properties ?? {}),
    ...parameters.map(({ schema }: any) => schema),
  ]);
  expect(fields.filter(({ type, anyOf, oneOf }: any) => !(type ?? anyOf ?? oneOf))).toEqual([]);
});

test("both error shapes list every code, and every event has its webhook", () => {
  const { Error: envelope, BareError } = document.components.schemas;
  expect(envelope.required).toEqual(["success", "error", "code"]);
  expect(BareError.required).toEqual(["statusCode", "message", "code"]);
  expect(envelope.properties.code.enum).toEqual(Object.keys(ERROR_STATUS));
  expect(Object.keys(document.webhooks)).toEqual(EVENT_TYPES);
});

test("the check on replies catches an undocumented route, status or field", async () => {
  const check = replyChecker(document);
  const path = "/v1/billing/subscription";
  const reply = await (await app.createOrg()).api.get(path);
  const withData = (data: object) => ({ ...reply, body: { success: true, data } });
  const { plan, ...withoutPlan } = reply.body.data;

  check("GET", path, reply);
  expect(() => check("GET", "/v1/billing/other", reply)).toThrow("not in /openapi.json");
  expect(() => check("GET", path, { ...reply, status: 202 })).toThrow("not in /openapi.json");
  expect(() => check("GET", path, withData({ ...reply.body.data, secret: 1 }))).toThrow("secret");
  expect(() => check("GET", path, withData(withoutPlan))).toThrow("required property 'plan'");
  expect(() => check("GET", path, withData({ ...reply.body.data, status: plan }))).toThrow(
    "/data/status",
  );
});
