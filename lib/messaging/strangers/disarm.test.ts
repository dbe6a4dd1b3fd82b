import { expect, test } from "vitest";
import { masked } from "./disarm";

test.each([
  ["Call +254 (700) 000-000 now", "Call … now"],
  ["Dial *334*1#", "Dial …"],
  ["See https://pay.example.com/now", "See https://pay[.]example[.]com/now"],
  ["J.K. Traders (2019) Ltd.", "J.K. Traders (2019) Ltd."],
])("%s is shown as %s", (name, shown) => expect(masked(name)).toBe(shown));
