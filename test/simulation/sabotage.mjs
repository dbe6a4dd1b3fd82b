import { readFile } from "node:fs/promises";

/** Safeguards that can be taken out of the simulation's bundle, to show that it notices. */
export const SABOTAGES = {
  lock: { file: /billing[\\/]books[\\/]open\.ts$/, remove: "FOR NO KEY UPDATE" },
  "settle-once": {
    file: /payments[\\/]settle[\\/]settle\.ts$/,
    remove: "if (alreadySettled) return payment;",
  },
  "disputed-card": {
    file: /methods[\\/]disputed\.ts$/,
    remove: "data: { disputed }",
    put: "data: { disputed: false }",
  },
  "brought-forward": {
    file: /refunds[\\/]take-back\.ts$/,
    remove: "if (due < dueBefore) subscription.broughtForwardTo = due;",
  },
  "coupon-periods": {
    file: /pricing[\\/]coupon\.ts$/,
    remove: "nth <= (periods ?? Infinity)",
    put: "true",
  },
};

/** Postgres would otherwise refuse the damage before the simulation's own checks could see it. */
export const DROP_BACKSTOPS = `
  DROP INDEX one_live_subscription, one_renewal_per_period, one_settlement_per_payment,
    one_invoice_per_payment, one_open_card_charge, one_open_prompt_per_phone;
  ALTER TABLE organizations DROP CONSTRAINT credit_is_never_negative;
  ALTER TABLE payments DROP CONSTRAINT refunds_stay_within_the_payment`;

/** An esbuild plugin. The files on disk stay as they are. */
export const sabotage = (name) => ({
  name: "sabotage",
  setup(build) {
    const { file, remove, put = "" } = SABOTAGES[name];
    let applied = false;
    build.onLoad({ filter: file }, async ({ path }) => {
      const source = await readFile(path, "utf8");
      applied = source.includes(remove);
      return { contents: source.replace(remove, put), loader: "ts" };
    });
    build.onEnd(() => (applied ? null : { errors: [{ text: `No "${remove}" in ${file}` }] }));
  },
});
