import { Prisma } from "@/lib/platform/db/generated/client";

/**
 * The status of subscription `s` of organization `o`, as `subscriptionState` gives it after `asOf`:
 * a cancellation takes effect on time, whether or not the worker has come to it. Null without one.
 */
export const statusAt = (now: Date | Prisma.Sql): Prisma.Sql => Prisma.sql`CASE
  WHEN s.status = 'cancelled' OR s.cancel_at_period_end AND NOT EXISTS (
    SELECT FROM periods WHERE subscription_id = s.id AND NOT closed
      AND ends_at > coalesce(o.test_clock, ${now})) THEN 'cancelled'
  WHEN s.id IS NOT NULL AND o.held_at IS NOT NULL THEN 'suspended'
  ELSE s.status::text END`;
