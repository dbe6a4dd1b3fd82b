import { expect, test } from "vitest";
import { detailsRequest } from "./details";
import { organizationRequest, tokenRequest } from "./identity";
import { validate } from "./validate";

test.each(["\u200b", "\u200d\u200c", "\u202e", "\u3164", "\u2800 \u2800", "\ufe0f", "\u{e0041}"])(
  "a name of nothing but %j is refused",
  (name) => {
    expect(() => validate(organizationRequest, { name })).toThrow(/^name: Send text/);
    expect(() => validate(tokenRequest, { name })).toThrow(/^name: Send text/);
  },
);

test("characters that hide or reverse text are dropped", () => {
  expect(validate(organizationRequest, { name: "\ufeffAc\u200bme\u2067 Ltd" }).name).toBe(
    "Acme Ltd",
  );
  expect(
    validate(detailsRequest, {
      legalName: "Acme \u202eLtd",
      address: "Box\u202e 1\n\u200b\nNairobi",
    }),
  ).toMatchObject({ legalName: "Acme Ltd", address: "Box 1\nNairobi" });
});

test.each(["شركة النور", "می\u200cخواهم", "👩\u200d💻", "北京", "Peñafrancia"])(
  "%s is kept",
  (name) => {
    expect(validate(organizationRequest, { name }).name).toBe(name);
  },
);
