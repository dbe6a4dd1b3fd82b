import { expect, test } from "vitest";
import { returnPath } from "./return-path";

const APP = "https://billing.example.com";

test.each([
  ["/team?org=org_1#invite", "/team?org=org_1#invite"],
  [`${APP}/billing?org=org_1&renew=1`, "/billing?org=org_1&renew=1"],
])("keeps our own %s", (asked, path) => {
  expect(returnPath(APP, asked)).toBe(path);
});

test.each([
  undefined,
  "",
  "https://other.example/",
  "//other.example",
  "/\\other.example",
  "/.//other.example",
  "/\t/other.example",
  "https://billing.example.com.other.example/",
  "http://billing.example.com/team",
  "javascript:void(0)",
  `blob:${APP}/1`,
  "http://",
])("goes home instead of to %j", (asked) => {
  expect(returnPath(APP, asked)).toBe("/billing");
});
