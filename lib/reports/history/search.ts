import type { Context } from "@/lib/context";
import { tidy, typedNumber } from "@/lib/contract/fields";
import type { PaymentFilter } from "@/lib/contract/history";
import { withoutUnit } from "@/lib/contract/operator/amount";
import { localDays } from "@/lib/invoices/local-days";
import { readInvoiceNumber } from "@/lib/invoices/number";
import { Prisma } from "@/lib/platform/db/generated/client";
import { type Minor, toMinor } from "@/lib/pricing/money";

const { sql, join } = Prisma;

const SHORTEST_PHONE_PART = 3;
const MOST_WORDS = 8;

/** The digits after the country code or the leading zero, if this could be part of a number. */
function phoneDigits(typed: string): string | null {
  const digits = /^(?:\+|00)?(?:254)?0?(\d+)$/.exec(typed.replace(/[\s\p{Pd}().]/gu, ""))?.[1];
  return digits && digits.length >= SHORTEST_PHONE_PART ? digits : null;
}

/** Reads "3,000", "Ksh 3000/=" or "₱149.85". Leading zeros make it an invoice number instead. */
function amountOf(typed: string): Minor | null {
  const bare = withoutUnit(typed);
  const amount = /^0\d/.test(bare) ? null : typedNumber(bare);
  return typeof amount === "number" && amount < 1e12 ? toMinor(amount) : null;
}

// People leave out the dash of "M-Pesa" and the comma of "Core, 10 seats".
const JOINERS = "[ ,-]";

/** Whether the text holds what was typed, whatever the letter case, spaces, dashes and commas. */
function holds(text: Prisma.Sql, typed: string): Prisma.Sql {
  const wanted = typed.replace(new RegExp(JOINERS, "g"), "");
  return wanted
    ? sql`strpos(lower(regexp_replace(${text}, ${JOINERS}, '', 'g')), lower(${wanted})) > 0`
    : sql`strpos(${text}, ${typed}) > 0`;
}

const WORDING = sql`concat_ws('|', description, method_label, CASE flow WHEN 'credit' THEN 'Credit' END)`;

/** A number among other words is a whole one: "3 seats" is not "13 seats", or a card ending 4363. */
const holdsWord = (word: string): Prisma.Sql =>
  /^\d+$/.test(word) ? sql`${WORDING} ~ ${`\\m${word}\\M`}` : holds(WORDING, word);

function found(search: string): Prisma.Sql {
  const typed = tidy(search);
  const words = typed.replace(/\p{Pd}/gu, "-").split(/\s+/);
  const digits = phoneDigits(typed);
  const amount = amountOf(typed);
  const named = readInvoiceNumber(typed);
  const number = (named ?? readInvoiceNumber(`INV${typed}`))?.number;
  const ways = [
    // A description is stored as it was typed, so it may hold what tidying changes.
    holds(WORDING, search),
    holds(WORDING, typed),
    words.length <= MOST_WORDS && join(words.map(holdsWord), " AND "),
    sql`strpos(lower(reference), lower(${typed})) > 0`,
    sql`gateway_id = ${typed}`,
    holds(sql`receipt_number`, typed),
    digits !== null && sql`strpos(phone, ${digits}) > 0`,
    amount !== null && amount > 0 && sql`${amount}::bigint IN (amount, amount + credit_applied)`,
    number !== undefined &&
      sql`id IN (SELECT payment_id FROM invoices
        WHERE kind = ANY (${named ? [named.kind] : ["invoice", "credit_note"]}::text[]::"InvoiceKind"[])
          AND number = ${number})`,
  ];
  return join(
    ways.filter((way) => way !== false),
    " OR ",
    "(",
    ")",
  );
}

/** A condition on `payments`: the organization's that payers see and that the filter lets through. */
export async function matching(
  ctx: Context,
  organizationId: string,
  filter: PaymentFilter,
): Promise<Prisma.Sql> {
  const { status, search } = filter;
  const { gte, lt } = await localDays(ctx, organizationId, filter);
  const conditions = [
    sql`organization_id = ${organizationId}`,
    status ? sql`status::text = ${status}` : sql`status <> 'unsent'`,
    // The day that the money came is the day of its invoice.
    gte && sql`coalesce(paid_at, created_at) >= ${gte}`,
    lt && sql`coalesce(paid_at, created_at) < ${lt}`,
    search ? found(search) : undefined,
  ];
  return join(
    conditions.filter((each) => each !== undefined),
    " AND ",
  );
}
