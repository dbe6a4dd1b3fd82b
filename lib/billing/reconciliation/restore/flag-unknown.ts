import type { Voucher } from "@/lib/billing/payments/record/voucher";
import type { Context } from "@/lib/context";
import type { Paid } from "@/lib/gateways/gateway";
import { raiseFlag } from "@/lib/platform/flags";
import { toMajor } from "@/lib/pricing/money";

/** The one organization that has saved the card or number that paid. */
async function likelyOwner(ctx: Context, { method }: Paid): Promise<string | undefined> {
  if (!method) return undefined;
  const fingerprint = method.channel === "card" ? method.fingerprint : method.phone;
  const [first, second] = await ctx.db.paymentMethod.findMany({ where: { fingerprint }, take: 2 });
  return second ? undefined : first?.organizationId;
}

/** Tells the operator all that is known of money that cannot be booked. */
export async function flagUnknown(
  ctx: Context,
  paid: Paid,
  voucher: Voucher | null,
): Promise<void> {
  const { reference, method } = paid;
  const owner = voucher ? undefined : await likelyOwner(ctx, paid);
  const email = voucher?.payment.email ?? (method?.channel === "card" ? method.email : null);
  const payer = [email, paid.methodLabel].filter((part) => typeof part === "string").join(", ");
  const message = [
    `The gateway took ${paid.currency} ${toMajor(paid.amount)} that is not in our books.`,
    payer && `It was paid by ${payer}.`,
    voucher &&
      `It was for ${JSON.stringify(voucher.payment.description)}, of the organization ${JSON.stringify(voucher.organization.name)} (${voucher.organization.id}), which this database lacks: make it again with create-org.`,
    owner && `That way to pay is saved by ${owner}.`,
    `Book it with: admin rebook ${reference} --org ${owner ?? "ID"}`,
  ]
    .filter(Boolean)
    .join(" ");
  const organizationId = owner;
  await raiseFlag(ctx.db, {
    kind: "unknown_payment",
    subject: reference,
    reference,
    organizationId,
    message,
  });
}
