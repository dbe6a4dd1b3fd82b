import { z } from "zod";
import type { DigitaxSettings } from "@/lib/platform/settings/gateways";
import { identifier, word } from "../fields";
import type { Api, Reply } from "../http";
import type { Days, NoAnswer, TaxAnswer, TaxDocument, TaxSigner } from "../tax-signer";
import { call, garbled, get, search, wordsOf } from "./call";
import { type ItemAnswer, prepareItem } from "./item";
import { adopt, answerOf, requestFor, saleSchema } from "./sale";

/** The look before a repeat is brief, as DigiTax also refuses a number that it has seen. */
const BRIEF_LOOK_PAGES = 5;

const numberSchema = z.object({ trader_invoice_number: z.string() });
const conflictSchema = z.object({ metadata: z.object({ existing_sale_id: identifier }) });

const pathOf = ({ credits }: TaxDocument): string => (credits ? "/credit-notes" : "/sales");
const salePath = (id: string): string => `/sales/${encodeURIComponent(id)}`;

async function lookFor(
  api: Api,
  document: TaxDocument,
  { days, pages, anyNumber }: { days?: Days; pages?: number; anyNumber?: boolean } = {},
): Promise<TaxAnswer | null> {
  const found = await search(api, {
    path: pathOf(document),
    query: { start_date: days?.from ?? document.day, end_date: days?.to ?? document.day },
    pages,
    pick(row) {
      const number = numberSchema.safeParse(row).data?.trader_invoice_number;
      if (anyNumber ? !number?.includes(document.mark) : number !== document.number) return;
      const sale = saleSchema.safeParse(row).data;
      if (!sale) return garbled(api);
      return anyNumber && sale.status === "FAILED" ? undefined : adopt(sale, document);
    },
  });
  return found.outcome === "no_answer" ? found : (found.value ?? null);
}

async function adoptExisting(api: Api, document: TaxDocument, reply: Reply): Promise<TaxAnswer> {
  const id = conflictSchema.safeParse(reply.body).data?.metadata.existing_sale_id;
  if (id) {
    const sale = await get(api, salePath(id), saleSchema);
    return sale.outcome === "read" ? adopt(sale.value, document) : sale;
  }
  const reason = `DigiTax says that it has ${document.number}, but does not list it yet.`;
  return (await lookFor(api, document)) ?? { outcome: "no_answer", reason };
}

async function post(api: Api, document: TaxDocument, itemId: string): Promise<TaxAnswer> {
  const reply = await call(api, pathOf(document), requestFor(document, itemId));
  if (reply.outcome === "no_answer") return reply;
  if (reply.ok) {
    const sale = saleSchema.safeParse(reply.body).data;
    const answer = sale ? answerOf(sale) : garbled(api);
    return answer.outcome === "filed" ? { ...answer, itemId } : answer;
  }
  const words = wordsOf(reply);
  if (reply.status === 409 && /already been used/i.test(words)) {
    return adoptExisting(api, document, reply);
  }
  return { outcome: "refused", reason: `DigiTax refused it: ${words}` };
}

/** One address serves every business, test or live, so only the PIN shows a key to be the wrong one. */
async function checkKey(api: Api, expectedPin: string): Promise<NoAnswer | null> {
  const info = await get(api, "/etims-info", z.object({ tax_pin: word }));
  if (info.outcome === "no_answer") return info;
  if (info.value.tax_pin.toUpperCase() === expectedPin) return null;
  const reason = `DIGITAX_API_KEY belongs to the PIN ${info.value.tax_pin}, which is not SELLER_PIN.`;
  return { outcome: "no_answer", reason };
}

export function createDigitax(settings: DigitaxSettings, timeoutMs: number): TaxSigner {
  const { apiKey, baseUrl, expectedPin } = settings;
  const api: Api = {
    name: "DigiTax",
    baseUrl,
    authorization: apiKey,
    keyHeader: "x-api-key",
    timeoutMs,
  };

  const prepare = async (): Promise<ItemAnswer> =>
    (expectedPin && (await checkKey(api, expectedPin))) || prepareItem(api);
  // Shared, so that documents sent at once do not each register an item.
  let prepared: Promise<ItemAnswer> | null = null;

  return {
    async submit(document, again) {
      const found = again && (await lookFor(api, document, { pages: BRIEF_LOOK_PAGES }));
      if (found) return found;
      const item = await (prepared ??= prepare());
      const answer =
        item.outcome === "ready"
          ? await post(api, document, document.credits?.itemId ?? item.id)
          : item;
      // A refusal may be about the item, which can be changed at DigiTax.
      if (item.outcome !== "ready" || answer.outcome === "refused") prepared = null;
      return answer;
    },
    async read(id) {
      const sale = await get(api, salePath(id), saleSchema);
      return sale.outcome === "read" ? answerOf(sale.value) : sale;
    },
    find: (document, days) => lookFor(api, document, { days, anyNumber: true }),
  };
}
