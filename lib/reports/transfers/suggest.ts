import type { Context } from "@/lib/context";
import type { Clue, Suggestion } from "@/lib/contract/operator/transfers";
import type { Transfer } from "@/lib/platform/db/generated/client";
import { sum } from "@/lib/pricing/money";
import { leadsOf } from "./clues";

const SHOWN = 3;
/** A word, a phone or an amount that fits more organizations than this tells nothing. */
const MOST_FITS = 5;
const WEIGHTS: Record<Clue, number> = {
  invoice: 8,
  earlier: 5,
  account: 4,
  name: 3,
  phone: 2,
  order: 1,
};

type Fit = Omit<Suggestion, "clues"> & { receipt: string; clue: Clue };

function findFits({ db }: Context, transfers: Transfer[]): Promise<Fit[]> {
  const leads = transfers.flatMap(leadsOf);
  const valuesOf = (clue: string): string[] =>
    leads.filter((lead) => lead.clue === clue).map(({ value }) => value);
  // Each table is read once for the whole page, however many transfers it lists.
  return db.$queryRaw`
    WITH found (clue, value, id) AS (
      SELECT 'account', account_number, id FROM organizations
        WHERE account_number = ANY (${valuesOf("account")}::text[])
      UNION SELECT 'invoice', number::text, organization_id FROM invoices
        WHERE kind = 'invoice' AND number = ANY (${valuesOf("invoice")}::int[])
      UNION SELECT 'reference', reference, organization_id FROM payments
        WHERE reference = ANY (${valuesOf("reference")}::text[])
      UNION SELECT 'earlier', unnest(ARRAY[account, payer]), organization_id FROM transfers
        WHERE status = 'booked' AND (account = ANY (${valuesOf("earlier")}::text[])
          OR payer = ANY (${valuesOf("earlier")}::text[]))
      UNION SELECT 'order', amount::text, organization_id FROM payments
        WHERE status = 'pending' AND flow = 'transfer'
      UNION SELECT 'phone', pattern, organization_id FROM payment_methods
        JOIN unnest(${valuesOf("phone")}::text[]) pattern
          ON right(phone, 3) = right(pattern, 3) AND phone LIKE pattern
      UNION SELECT 'name', word, id FROM organizations,
        string_to_table(lower(translate(concat_ws(' ', name, legal_name), ',.-&/()', '       ')), ' ') word
        WHERE word = ANY (${valuesOf("name")}::text[])
    ), telling AS (
      SELECT *, count(*) OVER (PARTITION BY clue, value) AS fits FROM found
    )
    SELECT receipt, replace(clue, 'reference', 'invoice') AS clue, id AS "organizationId", name,
      account_number AS "accountNumber"
    FROM json_to_recordset(${JSON.stringify(leads)}::json) AS lead (receipt text, clue text, value text)
    JOIN telling USING (clue, value) JOIN organizations USING (id)
    WHERE fits <= ${MOST_FITS} AND currency = 'KES'
    GROUP BY receipt, clue, id, name, account_number ORDER BY count(*) DESC, name, id`;
}

const weight = ({ clues }: Suggestion): number => sum(clues.map((clue) => WEIGHTS[clue]));

/** Whose each transfer might be, likeliest first, for a person to judge. */
export async function suggestOwners(
  ctx: Context,
  transfers: Transfer[],
): Promise<Map<string, Suggestion[]>> {
  const fits = transfers.length > 0 ? await findFits(ctx, transfers) : [];
  fits.sort((a, b) => WEIGHTS[b.clue] - WEIGHTS[a.clue]);
  const suggestionsFor = (receipt: string): Suggestion[] => {
    const found = new Map<string, Suggestion>();
    for (const { receipt: of, clue, ...organization } of fits) {
      if (of !== receipt) continue;
      const clues = found.get(organization.organizationId)?.clues ?? [];
      found.set(organization.organizationId, { ...organization, clues: [...clues, clue] });
    }
    return [...found.values()].sort((a, b) => weight(b) - weight(a)).slice(0, SHOWN);
  };
  return new Map(transfers.map(({ receipt }) => [receipt, suggestionsFor(receipt)]));
}
