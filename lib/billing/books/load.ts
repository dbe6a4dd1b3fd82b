import type { Context } from "@/lib/context";
import type { Transaction } from "@/lib/platform/db/client";
import { Prisma } from "@/lib/platform/db/generated/client";
import { lookup } from "@/lib/platform/db/lookup";
import { noSuchOrganization } from "@/lib/platform/errors";
import { asOf, type Periods } from "@/lib/pricing/subscription";
import type { Customer } from "./customer";
import { DEFAULT_PRICES, named } from "@/lib/pricing/catalog";

const DATE_FIELDS = new Set([
  "heldAt",
  "testClock",
  "start",
  "end",
  "trialEnd",
  "deferredDueAt",
  "broughtForwardTo",
  "graceFrom",
  "graceExtendedTo",
  "troubleSince",
  "handledThrough",
  "suspendedAt",
  "endedAt",
  "createdAt",
]);

/** In place. A reviver passed to `JSON.parse` takes several times as long. */
export function reviveDates(record: Record<string, unknown>): void {
  for (const field in record) {
    const value = record[field];
    if (typeof value === "string" && DATE_FIELDS.has(field)) record[field] = new Date(value);
    else if (typeof value === "object" && value) reviveDates(value as typeof record);
  }
}

interface Row {
  customer: string;
}

const methodsOf = (organizationId: Prisma.Sql | string): Prisma.Sql => Prisma.sql`
    SELECT coalesce(json_agg(json_build_object(
      'id', m.id, 'channel', m.channel, 'brand', m.brand, 'last4', m.last4,
      'expMonth', m.exp_month, 'expYear', m.exp_year, 'phone', m.phone, 'email', m.email,
      'encryptedToken', m.encrypted_token, 'blockedReason', m.blocked_reason,
      'lastFailure', m.last_failure, 'recency', m.recency, 'disputed', m.disputed
    ) ORDER BY m.recency DESC, m.id DESC), '[]') AS methods
    FROM payment_methods m WHERE m.organization_id = ${organizationId} AND m.removed_at IS NULL`;

export async function reloadMethods(tx: Transaction, customer: Customer): Promise<void> {
  const [row] = await tx.$queryRaw<Pick<Customer, "methods">[]>(methodsOf(customer.id));
  customer.methods = row?.methods ?? [];
}

/** One statement, because every read and every payment begins here. */
const CUSTOMERS = Prisma.sql`
    SELECT json_build_object(
      'id', o.id, 'name', o.name, 'currency', o.currency, 'legalName', o.legal_name,
      'address', o.address, 'billingEmail', o.billing_email, 'taxPin', o.tax_pin,
      'creditBalance', o.credit_balance, 'creditReserved', o.credit_reserved,
      'carriedAmount', o.carried_amount, 'chosenMethodId', o.chosen_method_id,
      'lastUsedMethodId', o.last_used_method_id, 'promptsEnabled', o.prompts_enabled,
      'heldAt', o.held_at, 'testClock', o.test_clock, 'usedCoupons', o.used_coupons,
      'accountNumber', o.account_number, 'paysByTransfer', o.pays_by_transfer,
      'priceBook', (SELECT prices FROM catalogs WHERE currency = o.currency),
      'subscription', (
        SELECT json_build_object(
          'id', s.id, 'status', s.status, 'version', s.version, 'anchorDay', s.anchor_day,
          'cancelAtPeriodEnd', s.cancel_at_period_end, 'trialEnd', s.trial_end,
          'deferredDueAt', s.deferred_due_at, 'handledThrough', s.handled_through,
          'broughtForwardTo', s.brought_forward_to, 'priceMove', s.price_move,
          'graceFrom', s.grace_from, 'troubleSince', s.trouble_since,
          'graceExtendedTo', s.grace_extended_to,
          'suspendedAt', s.suspended_at, 'endedAt', s.ended_at, 'endReason', s.end_reason,
          'scheduled', CASE WHEN s.scheduled_plan IS NOT NULL THEN json_build_object(
            'plan', s.scheduled_plan, 'seats', s.scheduled_seats,
            'cycle', s.scheduled_cycle, 'price', s.scheduled_price) END,
          'periods', (
            SELECT json_agg(json_strip_nulls(json_build_object(
              'plan', p.plan, 'seats', p.seats, 'cycle', p.cycle, 'price', p.price,
              'start', p.starts_at, 'end', p.ends_at, 'days', p.days, 'discount', p.discount,
              'trial', nullif(p.trial, false))) ORDER BY p.starts_at)
            FROM periods p WHERE p.subscription_id = s.id AND NOT p.closed))
        FROM subscriptions s WHERE s.id = o.subscription_id),
      'methods', (${methodsOf(Prisma.raw("o.id"))}),
      'openCharges', (
        SELECT coalesce(json_agg(json_build_object(
          'reference', c.reference, 'flow', c.flow, 'purpose', c.purpose, 'phone', c.phone,
          'createdAt', c.created_at, 'billKey', c.bill_key, 'creditReserved', c.credit_reserved,
          'challenged', c.checkout_url IS NOT NULL)), '[]')
        FROM payments c
        WHERE c.organization_id = o.id AND c.status = 'pending' AND c.flow IN ('prompt', 'saved_card')),
      'order', (
        SELECT json_build_object(
          'reference', t.reference, 'purpose', t.purpose, 'description', t.description,
          'billKey', t.bill_key, 'createdAt', t.created_at, 'plan', t.plan, 'seats', t.seats,
          'cycle', t.cycle, 'subscriptionId', t."order" -> 'subscriptionId',
          'version', t."order" -> 'version', 'after', t."order" -> 'after',
          'amount', t.amount,
          'total', t.amount + t.credit_applied + coalesce((t."order" ->> 'carried')::bigint, 0))
        FROM payments t
        WHERE t.organization_id = o.id AND t.status = 'pending' AND t.flow = 'transfer' LIMIT 1)
    )::text AS customer
    FROM organizations o`;

const customerById = lookup<{ id: string }, Row>(
  { id: "text" },
  Prisma.sql`${CUSTOMERS} WHERE o.id = wanted.id`,
);

function parse(row: Row | undefined, organizationId: string): Customer {
  if (!row) throw noSuchOrganization(organizationId);
  const customer = JSON.parse(row.customer) as Customer & Record<string, unknown>;
  reviveDates(customer);
  const book = (customer.priceBook ??= DEFAULT_PRICES[customer.currency]);
  const { subscription } = customer;
  if (subscription) {
    subscription.periods = subscription.periods.map((each) => named(book, each)) as Periods;
    subscription.scheduled &&= named(book, subscription.scheduled);
  }
  return customer;
}

export async function loadCustomer(tx: Transaction, organizationId: string): Promise<Customer> {
  const [row] = await tx.$queryRaw<Row[]>`${CUSTOMERS} WHERE o.id = ${organizationId}`;
  return parse(row, organizationId);
}

export async function reloadOrder(tx: Transaction, customer: Customer): Promise<void> {
  customer.order = (await loadCustomer(tx, customer.id)).order;
}

export interface Snapshot {
  customer: Customer;
  /** The organization's billing time. */
  now: Date;
}

/** The customer as it stands now, without a lock, even if the worker is running late. */
export async function readCustomer(ctx: Context, organizationId: string): Promise<Snapshot> {
  const customer = parse(await customerById(ctx.pool, { id: organizationId }), organizationId);
  const now = customer.testClock ?? ctx.now();
  customer.subscription &&= asOf(customer.subscription, now);
  return { customer, now };
}
