import { type Customer, liveSubscription } from "@/lib/billing/books/customer";
import type { Paid } from "@/lib/gateways/gateway";
import type { Payment } from "@/lib/platform/db/generated/client";
import { decryptWithAny, encrypt } from "@/lib/platform/secrets";
import type { Settings } from "@/lib/platform/settings";
import type { PricedTerms } from "@/lib/pricing/catalog";
import { renewalTerms } from "@/lib/pricing/subscription";

/** The caller's own metadata may be far larger than a gateway should be asked to keep. */
const MOST_METADATA_BYTES = 1000;

/**
 * A copy of a payment that its gateway keeps, from which a restored database books it again. It is
 * encrypted, so only we can read or write one. Later releases must still read it.
 */
export interface Voucher {
  /** The row as it was recorded, in JSON: sums and times are text, and nulls are left out. */
  payment: Record<string, unknown> & { id: string; reference: string; openedAt: string };
  organization: { id: string; name: string };
  /** What can change without a payment, and so leaves no other trace at the gateway. */
  subscription: { version: number; cancelAtPeriodEnd: boolean; renewsOn: PricedTerms } | null;
}

/** The metadata to send with a payment. */
export function writeVoucher(
  { encryptionKey }: Settings,
  customer: Customer,
  payment: Payment,
): Record<string, string> {
  const live = liveSubscription(customer);
  const fits = Buffer.byteLength(JSON.stringify(payment.metadata)) <= MOST_METADATA_BYTES;
  const fields = Object.entries(payment)
    .filter(([field, value]) => value !== null && (fits || field !== "metadata"))
    .map(([field, value]) => [field, typeof value === "bigint" ? String(value) : value]);
  const text = JSON.stringify({
    payment: Object.fromEntries(fields) as unknown,
    organization: { id: customer.id, name: customer.name },
    subscription: live && {
      version: live.version,
      cancelAtPeriodEnd: live.cancelAtPeriodEnd,
      renewsOn: renewalTerms(live),
    },
  });
  return { organizationId: customer.id, voucher: encrypt(text, encryptionKey) };
}

/** Null unless we wrote it, and for this very payment. */
export function readVoucher(settings: Settings, { metadata, reference }: Paid): Voucher | null {
  const keys = [settings.encryptionKey, settings.previousEncryptionKey];
  const text = decryptWithAny(metadata.voucher ?? "", keys);
  const voucher = text?.startsWith('{"payment":') ? (JSON.parse(text) as Voucher) : null;
  return voucher?.payment.reference === reference ? voucher : null;
}
