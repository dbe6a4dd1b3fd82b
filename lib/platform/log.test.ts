import { expect, test } from "vitest";
import { createLogger } from "./log";

function logged(fields: object, message = "") {
  let line = "";
  createLogger("info", { write: (text) => void (line = text) }).error(fields, message);
  return JSON.parse(line);
}

test("secret fields are hidden, and others kept", () => {
  expect(
    logged({ token: "a", card: { authorization_code: "b" }, reference: "NI-1" }),
  ).toMatchObject({
    token: "[hidden]",
    card: { authorization_code: "[hidden]" },
    reference: "NI-1",
  });
});

test("secrets inside sentences are hidden", () => {
  const { msg } = logged({}, "sk_live_0123456789 charged AUTH_72btv547 at postgres://me:pw@db/x");
  expect(msg).toBe("[hidden] charged [hidden] at postgres://me:[hidden]@db/x");
});

test("an error keeps its message and cause, but not what a driver attached", () => {
  const cause = Object.assign(new Error("inner"), { code: "23505", detail: "Key (hash)=(abc)" });
  const { err } = logged({ err: new Error("outer", { cause }) });
  expect(err).toMatchObject({ message: "outer", cause: { message: "inner", code: "23505" } });
  expect(err.cause.detail).toBeUndefined();
});

test("a pay link's token is hidden in any address", () => {
  const token = "0123456789abcdef".repeat(3);
  const { msg } = logged({}, `/pay/${token}?x=1 and /v1/pay-links/${token}/checkout`);
  expect(msg).toBe("/pay/[hidden]?x=1 and /v1/pay-links/[hidden]/checkout");
});
