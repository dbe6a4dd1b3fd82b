import { readFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "../../scripts/run.mjs";

/** Safeguards that can be taken out of the simulation's bundle, to show that it notices. */
export const SABOTAGES = {
  lock: { file: "lib/billing/books/open.ts", remove: "FOR NO KEY UPDATE" },
  "settle-once": {
    file: "lib/billing/payments/settle/settle.ts",
    remove: "if (alreadySettled) return payment;",
  },
  "disputed-card": {
    file: "lib/billing/methods/disputed.ts",
    remove: "data: { disputed }",
    put: "data: { disputed: false }",
  },
  "brought-forward": {
    file: "lib/billing/refunds/take-back.ts",
    remove: "if (due < dueBefore) subscription.broughtForwardTo = due;",
  },
  "coupon-periods": {
    file: "lib/pricing/coupon.ts",
    remove: "nth <= (periods ?? Infinity)",
    put: "true",
  },
  "extended-grace": {
    file: "lib/billing/subscriptions/extend-grace.ts",
    remove: "addDays(from, days)",
    put: "addDays(now, days)",
  },
  "staff-key": {
    file: "lib/api/http/operator-write.ts",
    remove: "if (!key) return work();",
    put: "return work();",
  },
  "sign-once": {
    file: "lib/billing/tax/document.ts",
    remove: "${mark}${attempt}",
    put: "${mark}${attempt}-${Date.now() % 1e6}",
  },
};

/** Postgres would otherwise refuse the damage before the simulation's own checks could see it. */
export const DROP_BACKSTOPS = `
  DROP INDEX one_live_subscription, one_renewal_per_period, one_settlement_per_payment,
    one_invoice_per_payment, one_open_card_charge, one_open_prompt_per_phone;
  ALTER TABLE organizations DROP CONSTRAINT credit_is_never_negative;
  ALTER TABLE payments DROP CONSTRAINT refunds_stay_within_the_payment`;

/** The file's text without the safeguard. Throws if the code no longer reads as expected. */
export function sabotaged(name) {
  const { file, remove, put = "" } = SABOTAGES[name];
  const parts = readFileSync(path.join(ROOT, file), "utf8").split(remove);
  if (parts.length === 2) return parts.join(put);
  throw new Error(
    `Sabotage ${name}: "${remove}" is in ${file} ${parts.length - 1} times, not once.`,
  );
}

/** An esbuild plugin. The files on disk stay as they are. */
export const sabotage = (name) => ({
  name: "sabotage",
  setup(build) {
    const [{ file }, contents] = [SABOTAGES[name], sabotaged(name)];
    let applied = false;
    build.onLoad({ filter: /\.ts$/ }, (loading) => {
      if (loading.path !== path.join(ROOT, file)) return null;
      applied = true;
      return { contents, loader: "ts" };
    });
    build.onEnd(() => (applied ? null : { errors: [{ text: `Nothing imports ${file}.` }] }));
  },
});
