import type { Context } from "@/lib/context";
import { tidy } from "@/lib/contract/fields";
import type { PaymentFilter } from "@/lib/contract/history";
import { readInvoiceNumber } from "@/lib/invoices/number";
import type { Prisma } from "@/lib/platform/db/generated/client";

const SHORTEST_PHONE_PART = 3;

/** The digits after the country code or the leading zero, if this could be part of a number. */
function phoneDigits(typed: string): string | null {
  const digits = /^(?:\+|00)?(?:254)?0?(\d+)$/.exec(typed.replace(/[\s\p{Pd}().]/gu, ""))?.[1];
  return digits && digits.length >= SHORTEST_PHONE_PART ? digits : null;
}

// Prisma passes the text on to LIKE, where these three are special.
const literally = (text: string): string => text.replace(/[\\%_]/g, "\\$&");

/** The organization's payments that payers see and that the filter lets through. */
export async function matching(
  { db }: Context,
  organizationId: string,
  { status, search }: PaymentFilter,
): Promise<Prisma.PaymentWhereInput> {
  const visible: Prisma.PaymentWhereInput = { organizationId, status: status ?? { not: "unsent" } };
  if (!search) return visible;

  const tidied = tidy(search);
  const containing = (text: string): { contains: string; mode: "insensitive" } => ({
    contains: literally(text),
    mode: "insensitive",
  });
  const digits = phoneDigits(tidied);
  const number = readInvoiceNumber(tidied);
  const invoice =
    number &&
    (await db.invoice.findUnique({ where: { kind_number: number }, select: { paymentId: true } }));
  return {
    ...visible,
    OR: [
      // A description is stored as it was typed, so it may hold what tidying changes.
      ...[...new Set([search, tidied])].map((text) => ({ description: containing(text) })),
      { reference: containing(tidied) },
      { methodLabel: containing(tidied) },
      { gatewayId: tidied },
      ...(digits ? [{ phone: { contains: digits } }] : []),
      ...(invoice ? [{ id: invoice.paymentId }] : []),
    ],
  };
}
