import { expect, it } from "vitest";
import { sabotaged, SABOTAGES } from "./sabotage.mjs";

it.each(Object.keys(SABOTAGES))("the sabotage %s still finds its safeguard", (name) => {
  expect(() => sabotaged(name)).not.toThrow();
});
