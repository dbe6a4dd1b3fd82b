import { z } from "zod";

export const methodView = z.object({
  id: z.string(),
  channel: z.enum(["card", "mobile_money"]),
  cardType: z.string().nullable(),
  last4: z.string().nullable(),
  expMonth: z.int().nullable(),
  expYear: z.int().nullable(),
  network: z.string().nullable(),
  phone: z.string().nullable().describe("254XXXXXXXXX"),
  label: z.string(),
  isDefault: z.boolean().describe("Renewals go to this one."),
  blockedReason: z.string().nullable().describe("Why renewals no longer try this card."),
  problem: z
    .object({
      cause: z
        .enum(["expired", "blocked", "disputed", "failing"])
        .describe("`failing`: its last charge did."),
      reason: z.string(),
    })
    .nullable(),
});
export type MethodView = z.infer<typeof methodView>;
