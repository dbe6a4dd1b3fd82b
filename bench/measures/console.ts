import { randomInt } from "node:crypto";
import { formatInvoiceNumber } from "@/lib/invoices/number";
import { serviceKey } from "@/test/support/operator";
import type { Measure } from "../bench";
import { median, percentile, whole } from "../figures";
import { send } from "../load";
import { startRig } from "../rig";
import { emailOf, idOf, referenceOf, seed } from "../seed";

const ORGANIZATIONS = 100_000;
const PAYMENTS_EACH = 10;
const SAMPLES = 40;
const WARM_UP_SAMPLES = 8;
const LIMIT_MS = 500;

/** The requests that a page makes at once about organization `n`, with text that each reply must hold. */
type View = (n: number) => [path: string, expected: string][];

const searchFor =
  (typed: (n: number) => string, expected = (n: number) => idOf("org", n)): View =>
  (n) => [[`/organizations?search=${encodeURIComponent(typed(n))}`, expected(n)]];

const anyone = (): string => '"name":"Demo Organization';

const viewsOf = (organizations: number): Record<string, Record<string, View>> => ({
  overview: {
    overview: () => [["/reports/overview", `"monthly":${organizations * 1000},`]],
  },
  search: {
    name: searchFor((n) => `Demo Organization ${n}`),
    "a word in every name": searchFor(() => "demo", anyone),
    address: searchFor(emailOf),
    phone: searchFor((n) => `07${String(n).padStart(8, "0")}`),
    "the digits of every card": searchFor(() => "4081", anyone),
    reference: searchFor(referenceOf),
    invoice: searchFor((n) => formatInvoiceNumber({ kind: "invoice", number: n + 1 })),
    id: searchFor((n) => idOf("org", n)),
  },
  "page of a customer": {
    customer: (n) => [
      [`/organizations/${idOf("org", n)}`, idOf("pm", n)],
      [`/organizations/${idOf("org", n)}/timeline`, '"type":"invoice"'],
    ],
  },
});

export const sellersConsole: Measure = async (bench) => {
  const organizations = bench.sized(ORGANIZATIONS);
  const payments = organizations * PAYMENTS_EACH;
  const rig = await startRig(bench);
  await seed(rig, { organizations, payments, forConsole: true });
  const headers = await serviceKey(rig.ctx, "read");

  async function time(view: View): Promise<number> {
    const requests = view(randomInt(organizations));
    const startedAt = performance.now();
    await Promise.all(
      requests.map(([path, text]) => send(rig, { path: `/v1/operator${path}`, headers }, text)),
    );
    return performance.now() - startedAt;
  }

  const rows = [];
  for (const [page, views] of Object.entries(viewsOf(organizations))) {
    const results = [];
    for (const [name, view] of Object.entries(views)) {
      const all: number[] = [];
      while (all.length < WARM_UP_SAMPLES + SAMPLES) all.push(await time(view));
      const samples = all.slice(WARM_UP_SAMPLES);
      const p95 = percentile(samples, 95);
      const figures = `${whole(p95)} ms (median ${whole(median(samples))})`;
      console.error(`  ${name}: ${figures}`);
      results.push({ name, p95, figures });
    }
    const { name, p95, figures } = results.reduce((a, b) => (b.p95 > a.p95 ? b : a));
    rows.push({
      measure: `The console's ${page}, with ${whole(organizations)} organizations`,
      target: `p95 within ${LIMIT_MS} ms`,
      result: results.length > 1 ? `${figures} at worst: ${name}` : figures,
      met: p95 <= LIMIT_MS,
    });
  }
  return rows;
};
