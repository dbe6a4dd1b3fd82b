import { z } from "zod";
import { Refusal } from "../core/refusal";
import type { Json } from "../core/values";

const cents = (amount: number): number => Math.round(amount * 100);
const positive = z.number().positive();
const text = z.string().min(1);

const line = z
  .object({
    id: text,
    quantity: positive,
    unit_price: positive,
    total_amount: positive,
    item_description: z.string().optional(),
    package_unit_quantity: z.number().optional(),
    discount_rate: z.literal(0).optional(),
    discount_amount: z.literal(0).optional(),
  })
  .refine(
    (each) => cents(each.quantity * each.unit_price) === cents(each.total_amount),
    "total_amount must be quantity times unit_price",
  )
  .transform((each) => ({
    itemId: each.id,
    quantity: each.quantity,
    unitPriceCents: cents(each.unit_price),
    totalCents: cents(each.total_amount),
  }));

const transaction = z.object({
  trader_invoice_number: z.string().regex(/^[\w.-]{1,50}$/),
  items: z
    .array(line)
    .min(1)
    .refine((lines) => new Set(lines.map(({ itemId }) => itemId)).size === lines.length, {
      error: "an item may be on one line only",
    }),
  callback_url: z.string().optional(),
  invoice_details: z.string().optional(),
});

export const itemRequest = z.object({
  item_name: text,
  item_class_code: text,
  item_type_code: z.enum(["1", "2", "3"]),
  origin_nation_code: text,
  package_unit_code: text,
  quantity_unit_code: text,
  tax_type_code: z.enum(["A", "B", "C", "D", "E"]),
  default_unit_price: positive,
  default_price: positive,
});

export const saleRequest = transaction.extend({
  sale_date: z.iso.date(),
  receipt_type_code: z.literal("S"),
  payment_type_code: z.string().regex(/^0[1-7]$/),
  invoice_status_code: z.enum(["01", "02"]),
  customer_tin: z
    .string()
    .regex(/^[AP]\d{9}[A-Z]$/)
    .optional(),
  customer_name: z.string().optional(),
});

export const creditNoteRequest = transaction.extend({
  sale_id: text,
  return_date: z.iso.date(),
  credit_note_reason: z.string().optional(),
});

export function parse<Schema extends z.ZodType>(schema: Schema, body: Json): z.output<Schema> {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  const fields = parsed.error.issues.map(({ path, message }) => [path.join("."), [message]]);
  throw new Refusal(400, "invalid request", { fields: Object.fromEntries(fields) });
}
