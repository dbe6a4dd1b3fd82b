import { isDeepStrictEqual } from "node:util";
import type { Caller, Context } from "@/lib/context";
import type { DetailsRequest, DetailsView } from "@/lib/contract/details";
import { tidy } from "@/lib/contract/fields";
import { announce } from "@/lib/identity/announce";
import { countApproaches } from "@/lib/identity/approaches";
import { lockOrganization } from "@/lib/identity/organizations";
import type { Transaction } from "@/lib/platform/db/client";
import { invalidField } from "@/lib/platform/errors";
import type { Currency } from "@/lib/pricing/money";

const select = {
  legalName: true,
  address: true,
  billingEmail: true,
  copyEmails: true,
  taxPin: true,
} as const;

const TAX_PINS: Record<Currency, { form: RegExp; problem: string }> = {
  KES: {
    form: /^[A-Z]\d{9}[A-Z]$/,
    problem: "Enter a KRA PIN: a letter, nine digits and a letter, such as P051234567X.",
  },
  PHP: {
    form: /^\d{9}(\d{3,5})?$/,
    problem: "Enter a TIN: nine digits and any branch code, such as 123-456-789-000.",
  },
};

export function readTaxPin(typed: string, currency: Currency): string {
  const pin = tidy(typed)
    .replace(/[\s\p{Pd}.]/gu, "")
    .toUpperCase();
  if (TAX_PINS[currency].form.test(pin)) return pin;
  throw invalidField("taxPin", TAX_PINS[currency].problem);
}

export function readDetails({ db }: Context, organizationId: string): Promise<DetailsView> {
  return db.organization.findUniqueOrThrow({ where: { id: organizationId }, select });
}

const recipientsOf = ({ billingEmail, copyEmails }: DetailsView): string[] => [
  billingEmail ?? "the owners",
  ...copyEmails.toSorted(),
];

/** The owners are mailed when receipts and reminders will go somewhere else. */
async function announceChange(
  ctx: Context,
  tx: Transaction,
  caller: Caller,
  [before, after]: [DetailsView, DetailsView],
): Promise<void> {
  const fields = Object.keys(select) as (keyof DetailsView)[];
  const changed = fields.filter((field) => !isDeepStrictEqual(before[field], after[field]));
  if (changed.length === 0) return;
  const data = { changed, billingEmail: after.billingEmail, copyEmails: after.copyEmails };
  const mailed = { before: recipientsOf(before), now: recipientsOf(after) };
  const alert = { about: "billing_email_changed", ...mailed } as const;
  const moved = !isDeepStrictEqual(mailed.before, mailed.now);
  await announce(ctx, tx, caller, { type: "details.changed", data }, moved && alert);
}

/** Invoices that are already issued keep the details that they had. */
export async function saveDetails(
  ctx: Context,
  caller: Caller,
  { legalName, address, billingEmail, copyEmails, taxPin }: DetailsRequest,
): Promise<DetailsView> {
  const where = { id: caller.organizationId };
  const { currency, ...known } = await ctx.db.organization.findUniqueOrThrow({
    where,
    select: { currency: true, billingEmail: true, copyEmails: true },
  });
  const data = {
    legalName: legalName || null,
    address: address || null,
    billingEmail: billingEmail ?? null,
    // Left alone when left out, since a program may not know of them.
    copyEmails: copyEmails && [...new Set(copyEmails)],
    taxPin: taxPin ? readTaxPin(taxPin, currency) : null,
  };
  const added = (emails: (string | null)[] = []): string[] =>
    emails.flatMap((email) =>
      !email || [known.billingEmail, ...known.copyEmails].includes(email) ? [] : email,
    );
  await countApproaches(ctx, caller, "billingEmail", added([data.billingEmail]));
  await countApproaches(ctx, caller, "copyEmails", added(data.copyEmails));
  return ctx.db.$transaction(async (tx) => {
    await lockOrganization(tx, where.id);
    const before = await tx.organization.findUniqueOrThrow({ where, select });
    const after = await tx.organization.update({ where, data, select });
    await announceChange(ctx, tx, caller, [before, after]);
    return after;
  });
}
