import type { MatchKind } from "@/lib/contract/operator/customers";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { Prisma } from "@/lib/platform/db/generated/client";
import type { Clues } from "./clues";

const { sql, join, raw } = Prisma;

/**
 * One place to look. Tables with a row or two for each customer are scanned; payments and invoices
 * are reached only through an index.
 */
export interface Way {
  by: MatchKind;
  /** Gives `organization_id`, `value` and `reference`. */
  rows: Prisma.Sql;
  /** Orders one way's matches, lowest first. */
  rank?: Prisma.Sql;
}

type Maybe = Way | null | false | "" | undefined;

const ofOrganizations = (by: MatchKind, value: string, where: Prisma.Sql): Way => ({
  by,
  rows: sql`SELECT id, ${raw(value)}, NULL FROM organizations WHERE ${where}`,
});

const ofPayments = (by: MatchKind, value: string, where: Prisma.Sql): Way => ({
  by,
  rows: sql`SELECT organization_id, ${raw(value)}, reference FROM payments WHERE ${where}`,
});

const ofMethods = (by: MatchKind, value: string, where: Prisma.Sql): Way => ({
  by,
  rows: sql`SELECT organization_id, ${raw(value)}, NULL FROM payment_methods WHERE ${where}`,
});

const ofMembers = (by: MatchKind, value: string, where: Prisma.Sql): Way => ({
  by,
  rows: sql`SELECT organization_id, ${raw(value)}, NULL
    FROM users JOIN memberships ON user_id = id WHERE ${where}`,
});

// A subquery, so that it is worked out once and not for every row.
const folded = (text: string): Prisma.Sql => sql`(SELECT nullif(fold_name(${text}), ''))`;

function byName({ text, words }: Clues): Maybe[] {
  const spelt = words.filter((word) => /[\p{L}\p{N}]/u.test(word));
  if (spelt.length === 0) {
    return [ofOrganizations("name", "name", sql`strpos(name, ${text}) > 0`)];
  }
  const all = (holds: (word: string) => Prisma.Sql): Prisma.Sql => join(spelt.map(holds), " AND ");
  const inName = all((word) => sql`strpos(search_text, ${folded(word)}) > 0`);
  const inMembers = all((word) => sql`strpos(lower(name), ${word.toLowerCase()}) > 0`);
  const rows = sql`SELECT id, coalesce(legal_name, name), NULL, search_text
    FROM organizations WHERE ${inName}`;
  const rank = sql`CASE WHEN starts_with(search_text, ${folded(text)} || ' ') THEN 0
    WHEN starts_with(search_text, ${folded(text)}) THEN 1 ELSE 2 END`;
  return [
    { by: "name", rows, rank },
    text.length >= 3 && !/[\d@]/.test(text) && ofMembers("member", "name", inMembers),
  ];
}

function byEmail(email: string): Way[] {
  const rank = sql`(value <> ${email})::int`;
  const billing = sql`strpos(billing_email, ${email}) > 0`;
  const copies = sql`SELECT id, copy, NULL FROM organizations, unnest(copy_emails) copy
    WHERE copy_emails <> '{}' AND strpos(copy, ${email}) > 0`;
  return [
    { ...ofMembers("email", "email", sql`strpos(email, ${email}) > 0`), rank },
    { ...ofOrganizations("email", "billing_email", billing), rank },
    { by: "email", rows: copies, rank },
  ];
}

function byId(id: string): Maybe {
  const paymentOf = (table: string): Way =>
    ofPayments(
      "id",
      "reference",
      sql`id = (SELECT payment_id FROM ${raw(table)} WHERE id = ${id})`,
    );
  const ownerOf = (table: string): Way => ({
    by: "id",
    rows: sql`SELECT organization_id, id, NULL FROM ${raw(table)} WHERE id = ${id}`,
  });
  return {
    usr: ofMembers("id", "email", sql`id = ${id}`),
    pay: ofPayments("id", "reference", sql`id = ${id}`),
    inv: paymentOf("invoices"),
    re: paymentOf("refunds"),
    sub: ownerOf("subscriptions"),
    pm: ownerOf("payment_methods"),
    evt: ownerOf("events"),
  }[id.slice(0, id.indexOf("_"))];
}

export function waysToFind(clues: Clues): Way[] {
  const { text, email, id, reference, invoice, code, phone, last4, accountNumber } = clues;
  const ways: Maybe[] = [
    ofOrganizations("id", "id", sql`id = ${id ?? text}`),
    id && byId(id),
    accountNumber &&
      ofOrganizations("account_number", "account_number", sql`account_number = ${accountNumber}`),
    ofPayments("reference", "reference", sql`reference = ${text} OR gateway_id = ${text}`),
    reference &&
      ofPayments(
        "reference",
        "reference",
        sql`reference >= ${reference} AND reference < ${`${reference}z`}`,
      ),
    invoice && {
      by: "invoice",
      rows: sql`SELECT i.organization_id, ${formatInvoiceNumber(invoice)}::text, reference
        FROM invoices i JOIN payments p ON p.id = payment_id
        WHERE kind = ${invoice.kind}::"InvoiceKind" AND number = ${invoice.number}`,
    },
    code &&
      ofPayments(
        "receipt",
        "receipt_number",
        sql`receipt_number IS NOT NULL
          AND translate(upper(receipt_number), 'OI', '01') = translate(${code}, 'OI', '01')`,
      ),
    code && ofOrganizations("tax_pin", "tax_pin", sql`replace(tax_pin, '-', '') = ${code}`),
    phone && ofMethods("phone", "phone", sql`strpos(phone, ${phone}) > 0`),
    // A number or a card that paid through a link, or at Maya, is not saved.
    phone && ofPayments("phone", "phone", sql`flow = 'prompt' AND phone = ${`254${phone}`}`),
    last4 &&
      ofMethods(
        "card",
        "concat_ws(' ', brand, 'ending', last4)",
        sql`channel = 'card' AND last4 = ${last4}`,
      ),
    last4 && ofMethods("phone", "phone", sql`right(phone, 4) = ${last4}`),
    last4 &&
      ofPayments(
        "card",
        "method_label",
        sql`method_id IS NULL AND flow = 'checkout' AND method_label IS NOT NULL
          AND right(method_label, 4) = ${last4}`,
      ),
    ...(id ? [] : [...byName(clues), ...(email ? byEmail(email) : [])]),
  ];
  return ways.filter((way): way is Way => Boolean(way));
}
