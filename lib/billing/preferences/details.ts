import type { Context } from "@/lib/context";
import { tidy } from "@/lib/contract/fields";
import type { DetailsRequest, DetailsView } from "@/lib/contract/history";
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

function readTaxPin(typed: string, currency: Currency): string {
  const pin = tidy(typed)
    .replace(/[\s\p{Pd}.]/gu, "")
    .toUpperCase();
  if (TAX_PINS[currency].form.test(pin)) return pin;
  throw invalidField("taxPin", TAX_PINS[currency].problem);
}

export function readDetails({ db }: Context, organizationId: string): Promise<DetailsView> {
  return db.organization.findUniqueOrThrow({ where: { id: organizationId }, select });
}

/** Invoices that are already issued keep the details that they had. */
export async function saveDetails(
  { db }: Context,
  organizationId: string,
  { legalName, address, billingEmail, copyEmails, taxPin }: DetailsRequest,
): Promise<DetailsView> {
  const where = { id: organizationId };
  const { currency } = await db.organization.findUniqueOrThrow({
    where,
    select: { currency: true },
  });
  const data = {
    legalName: legalName || null,
    address: address || null,
    billingEmail: billingEmail ?? null,
    // Left alone when left out, since a program may not know of them.
    copyEmails: copyEmails && [...new Set(copyEmails)],
    taxPin: taxPin ? readTaxPin(taxPin, currency) : null,
  };
  return db.organization.update({ where, data, select });
}
