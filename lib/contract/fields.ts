import { z } from "zod";
import { isVisible, withoutHidden } from "@/lib/platform/text";
import { CYCLES, MAX_SEATS } from "@/lib/pricing/catalog";
import { CURRENCIES, formatCount } from "@/lib/pricing/money";

const TYPED_NUMBER = /^(\d+|\d{1,3}([, ]\d{3})+)(\.\d{1,2})?$/;

/** Drops the invisible marks and odd spaces that come along when text is pasted. */
export const tidy = (text: string): string =>
  text
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .trim();

/** `"20"` and `"5,000"` mean what they say; anything else is left for the schema to refuse. */
export function typedNumber(value: unknown): unknown {
  if (typeof value !== "string") return value;
  const text = tidy(value);
  return TYPED_NUMBER.test(text) ? Number(text.replace(/[, ]/g, "")) : value;
}

export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `Send a whole number from ${formatCount(min)} to ${formatCount(max)}.`;
  return z.preprocess(typedNumber, z.int({ error }).min(min, { error }).max(max, { error }));
}

/** One of a few words, in any letter case. */
export function oneOf<const Words extends readonly string[]>(
  words: Words,
): z.ZodType<Words[number]> {
  const match = (value: unknown): unknown =>
    typeof value === "string"
      ? words.find((word) => word.toLowerCase() === tidy(value).toLowerCase())
      : value;
  return z.preprocess(match, z.enum(words, { error: `Send one of: ${words.join(", ")}.` }));
}

/** A field that may be left out, null or blank. */
export function optional<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  const absent = (value: unknown): boolean =>
    value === null || (typeof value === "string" && tidy(value) === "");
  return z.preprocess((value) => (absent(value) ? undefined : value), schema.optional()).optional();
}

export const trueOrFalse = z.boolean({ error: "Send true or false." });

const BOOLEANS = new Map([
  ["true", true],
  ["false", false],
]);

/** An optional switch that may come as text, from a query or a form. */
export const yesOrNo = optional(
  z.preprocess(
    (value) =>
      typeof value === "string" ? (BOOLEANS.get(value.trim().toLowerCase()) ?? value) : value,
    trueOrFalse,
  ),
);

export function text(maxLength: number): z.ZodString {
  const error = `Send text of 1 to ${formatCount(maxLength)} characters.`;
  return z
    .string({ error })
    .overwrite(withoutHidden)
    .trim()
    .min(1, { error })
    .max(maxLength, { error })
    .refine(isVisible, { error: "Send text that can be seen, such as letters or digits." });
}

export const nameField = (maxLength: number): z.ZodString =>
  text(maxLength)
    .overwrite((name) => name.replace(/[\u2028\u2029]/g, " "))
    .regex(/^\P{Cc}*$/u, {
      error: "Keep it to one line of plain text.",
    });

export const returnUrlField = optional(
  text(2000).refine((url) => URL.canParse(url), {
    error: "Send a whole address, such as https://app.example.com/billing.",
  }),
).describe(
  "Where a checkout sends the payer back to, with `reference` added to its query. It must be on " +
    "one of `ALLOWED_ORIGINS`. The billing page unless given.",
);

export const planKey = (error: string): z.ZodType<string> =>
  z.preprocess(
    (value) => (typeof value === "string" ? tidy(value).toLowerCase() : value),
    z.string({ error }).regex(/^[a-z][a-z0-9_-]{0,31}$/, { error }),
  );

/** Whether there is such a plan is for the organization's price book to say. */
export const planField = planKey("Send a plan's key, from GET /v1/billing/plans.");

export const seatsField = wholeNumber(1, MAX_SEATS);

/** The body of a request. */
export const fields = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> =>
  z.object(shape, { error: "Send a JSON object." });

export const MAX_PAGE_SIZE = 100;

export const pagingFields = {
  page: optional(wholeNumber(1, 1_000_000)).describe("From 1."),
  limit: optional(wholeNumber(1, Number.MAX_SAFE_INTEGER)).describe(
    `Rows a page; more than ${MAX_PAGE_SIZE} gives ${MAX_PAGE_SIZE}.`,
  ),
};

// Parts of replies.

export const instant = z.iso.datetime();
export const majorAmount = z.number().describe("In major units: shillings or pesos.");
export const currency = z.enum(CURRENCIES);
export const plan = z
  .string()
  .describe("A plan's key in the catalog: `core`, `growth`, `scale` or `pro` by default.");
export const cycle = z.enum(CYCLES);
export const appliedCoupon = z.object({
  code: z.string(),
  description: z.string().describe("“25% off for 3 months”."),
});
export const line = z.object({ description: z.string(), amount: majorAmount });
export type LineView = z.infer<typeof line>;

export const paging = z.object({
  page: z.int(),
  limit: z.int(),
  total: z.int(),
  totalPages: z.int(),
});
export type Paging = z.infer<typeof paging>;

const success = z.literal(true);

export const dataReply = <Data extends z.ZodType>(
  data: Data,
): z.ZodObject<{ success: typeof success; data: Data }> => z.object({ success, data });

export const messageReply = z.object({ success, message: z.string() });
export type MessageReply = z.infer<typeof messageReply>;

export const withData = <T>(data: T): { success: true; data: T } => ({ success: true, data });
export const withMessage = (message: string): MessageReply => ({ success: true, message });
