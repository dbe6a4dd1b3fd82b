import { expect, test } from "vitest";
import { cardLabel } from "@/lib/gateways/card-label";
import { methodLabel } from "./describe";

// A dispute over a payment by pay link finds the saved card by this label.
test("a saved card has the label that the gateway's client gives its payments", () => {
  const label = methodLabel({ phone: null, brand: "american express", last4: "0005" });
  expect(label).toBe("American Express ending 0005");
  expect(label).toBe(cardLabel("american express", "0005"));
});
