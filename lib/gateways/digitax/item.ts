import { z } from "zod";
import { identifier, lenient, word } from "../fields";
import type { Api } from "../http";
import type { NoAnswer, Refused } from "../tax-signer";
import { call, garbled, get, search, wordsOf } from "./call";

/** Everything is sold as this one service. Each sale gives its own price and description. */
const SERVICE = {
  item_name: "Subscription services",
  item_class_code: "99020000",
  item_type_code: "3",
  origin_nation_code: "KE",
  package_unit_code: "NT",
  quantity_unit_code: "U",
  tax_type_code: "B",
  default_unit_price: 1,
  default_price: 1,
};

const itemSchema = z.object({
  id: identifier,
  item_name: lenient(word),
  tax_type_code: lenient(word),
  active: lenient(z.boolean()),
  // DigiTax does not promise it. Without it, the first sale shows whether the item is ready.
  status: lenient(word).transform((status) => status?.toUpperCase() ?? "COMPLETE"),
});
type Item = z.infer<typeof itemSchema>;
type Found = { outcome: "read"; value: Item } | NoAnswer | Refused;

export type ItemAnswer = { outcome: "ready"; id: string } | NoAnswer | Refused;

function usable(row: unknown): Item | undefined {
  const item = itemSchema.safeParse(row).data;
  const ours = item?.item_name === SERVICE.item_name && item.tax_type_code === "B";
  return ours && item.active !== false && item.status !== "FAILED" ? item : undefined;
}

async function findOrCreate(api: Api): Promise<Found> {
  const listed = await search(api, { path: "/items", pick: usable });
  if (listed.outcome === "no_answer") return listed;
  if (listed.value) return { outcome: "read", value: listed.value };
  const reply = await call(api, "/items", SERVICE);
  if (reply.outcome === "no_answer") return reply;
  if (!reply.ok) {
    return { outcome: "refused", reason: `The service item was refused: ${wordsOf(reply)}` };
  }
  const value = itemSchema.safeParse(reply.body).data;
  return value ? { outcome: "read", value } : garbled(api);
}

const isComplete = ({ status }: Item): boolean => /^COMPLETED?$/.test(status);

/** The service item, which is registered when it is first needed. */
export async function prepareItem(api: Api): Promise<ItemAnswer> {
  let item = await findOrCreate(api);
  if (item.outcome === "read" && !isComplete(item.value)) {
    item = await get(api, `/items/${encodeURIComponent(item.value.id)}`, itemSchema);
  }
  if (item.outcome !== "read") return item;
  if (isComplete(item.value)) return { outcome: "ready", id: item.value.id };
  return item.value.status === "FAILED"
    ? { outcome: "refused", reason: `KRA refused the item “${SERVICE.item_name}”.` }
    : { outcome: "no_answer", reason: "KRA has not registered the service item yet." };
}
