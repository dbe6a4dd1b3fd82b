import { z } from "zod";
import { operations } from "./operations";
import { webUrl } from "./values";

const count = z.int().nonnegative();

export const settingsSchema = z.strictObject({
  /** Where webhooks go; null sends none. */
  appUrl: webUrl.nullable(),
  /** Added to every gateway call. */
  latencyMs: count,
  /** Paystack's limit on each endpoint; 0 is none. */
  rateLimitPerMinute: count,
  /** Exceptions to that limit, such as `{ verify: 3000 }`. */
  rateLimitByOperation: z.partialRecord(z.enum(operations), count),
  mayaRateLimitPerSecond: count,
  paystackSignature: z.enum(["both", "legacy", "timestamped"]),
  /** The payer bears Paystack's fee, so `amount` exceeds `requested_amount`. */
  passFees: z.boolean(),
  mpesaCapMinor: count,
  /** Age at which a Paystack refund ends unaided; 0 leaves it to `advanceRefund`. */
  refundSeconds: count,
  /** What KRA does with a sale that waits at DigiTax. */
  taxSigning: z.enum(["sign", "stall", "refuse"]),
  /** KRA refuses a sale to one of these. */
  unknownPins: z.array(z.string()),
  /** Whether DigiTax's 409 for a repeated number says which sale has it. */
  conflictNamesSale: z.boolean(),
  /** Off, Pull answers as it does on a day with no payments. */
  pullIsOn: z.boolean(),
  pullPageSize: count.min(2),
  /** What Pull's offset counts. Only with `pages` does a reply say how many there are. */
  pullPaging: z.enum(["rows", "pages"]),
  /** As in production. */
  darajaRegistersOnce: z.boolean(),
  darajaIsThrottled: z.boolean(),
});

export type Settings = z.infer<typeof settingsSchema>;

export const defaultSettings: Settings = {
  appUrl: null,
  latencyMs: 0,
  rateLimitPerMinute: 0,
  rateLimitByOperation: {},
  mayaRateLimitPerSecond: 0,
  paystackSignature: "both",
  passFees: false,
  mpesaCapMinor: 150_000_00,
  refundSeconds: 300,
  taxSigning: "sign",
  unknownPins: ["P999999999X"],
  conflictNamesSale: true,
  pullIsOn: true,
  pullPageSize: 100,
  pullPaging: "rows",
  darajaRegistersOnce: false,
  darajaIsThrottled: false,
};
