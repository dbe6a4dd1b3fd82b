import { randomInt } from "node:crypto";
import type { Bench, Measure } from "../bench";
import { percentile, whole } from "../figures";
import { send } from "../load";
import { type Rig, startRig } from "../rig";
import { headersOf, idOf, referenceOf, seed } from "../seed";
import { PREVIEW } from "./throughput";

const ORGANIZATIONS = 100_000;
const PAYMENTS_EACH = 10;
const SAMPLES = 400;
const WARM_UP_SAMPLES = 40;
const LIMIT = 1.3;

/** Every read of an organization, with text that its reply must hold. */
const READS: Record<string, (n: number) => [path: string, expected: string]> = {
  methods: (n) => ["/v1/billing/methods", idOf("pm", n)],
  subscription: (n) => ["/v1/billing/subscription", idOf("sub", n)],
  preview: () => [PREVIEW, '"amountDueToday"'],
  plans: () => ["/v1/billing/plans", '"growth"'],
  payments: () => ["/v1/billing/payments", `"total":${PAYMENTS_EACH},`],
  search: () => ["/v1/billing/payments?search=top-up", '"total":1,'],
  payment: (n) => [`/v1/billing/payments/${referenceOf(n)}`, idOf("inv", n)],
  export: (n) => ["/v1/billing/payments.csv", referenceOf(n)],
  invoices: () => ["/v1/billing/invoices", `"total":${PAYMENTS_EACH},`],
  invoice: (n) => [`/v1/billing/invoices/${idOf("inv", n)}`, referenceOf(n)],
  credit: () => ["/v1/billing/credit", '"balance":500'],
  spending: () => ["/v1/billing/spending", '"amount":500'],
  details: () => ["/v1/billing/details", '"legalName"'],
  events: (n) => ["/v1/billing/events", referenceOf(n)],
  members: (n) => ["/v1/members", idOf("usr", n)],
  invitations: () => ["/v1/invitations", '"data":[]'],
  organizations: (n) => ["/v1/organizations", idOf("org", n)],
  tokens: (n) => ["/v1/tokens", idOf("tok", n)],
  "Maya subscription": () => ["/api/v1/organizations/billing/subscription", '"active"'],
  "Maya payments": (n) => ["/api/v1/subscription/my-payments", idOf("pay", n)],
  "Maya payment": (n) => [`/api/v1/subscription/payments/${idOf("pay", n)}`, idOf("pay", n)],
};

interface Side {
  rig: Rig;
  organizations: number;
}

async function startSide(bench: Bench, organizations: number): Promise<Side> {
  const rig = await startRig(bench);
  await seed(rig, { organizations, payments: organizations * PAYMENTS_EACH });
  return { rig, organizations };
}

async function time({ rig, organizations }: Side, read: (typeof READS)[string]): Promise<number> {
  const n = randomInt(organizations);
  const [path, expected] = read(n);
  const startedAt = performance.now();
  await send(rig, { path, headers: headersOf(n) }, expected);
  return performance.now() - startedAt;
}

export const scale: Measure = async (bench) => {
  const organizations = bench.sized(ORGANIZATIONS);
  const small = await startSide(bench, Math.round(organizations / 10));
  const large = await startSide(bench, organizations);

  const results = [];
  for (const [name, read] of Object.entries(READS)) {
    const pairs: { small: number; large: number }[] = [];
    while (pairs.length < WARM_UP_SAMPLES + bench.sized(SAMPLES, 60)) {
      pairs.push({ small: await time(small, read), large: await time(large, read) });
    }
    const p95 = (side: "small" | "large"): number =>
      percentile(
        pairs.slice(WARM_UP_SAMPLES).map((pair) => pair[side]),
        95,
      );
    const figures = `${name}: ${p95("large").toFixed(1)} against ${p95("small").toFixed(1)} ms`;
    console.error(`  ${figures}`);
    results.push({ figures, ratio: p95("large") / p95("small") });
  }

  const worst = results.reduce((a, b) => (b.ratio > a.ratio ? b : a));
  return [
    {
      measure: `${whole(organizations)} organizations and ${whole(organizations * PAYMENTS_EACH)} payments, against a tenth`,
      target: `p95 of every read within ${LIMIT} times`,
      result: `${worst.ratio.toFixed(2)} times at worst of ${results.length} (${worst.figures})`,
      met: worst.ratio <= LIMIT,
    },
  ];
};
