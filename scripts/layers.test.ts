import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { LAYERS } from "../eslint.config.mjs";

test("everything in lib has a place in the order of imports", () => {
  const billing = readdirSync("lib/billing").map((name) => `billing/${name}`);
  const rest = readdirSync("lib").filter((name) => name !== "billing");
  expect(LAYERS.toSorted()).toEqual([...billing, ...rest].sort());
});
