import { gzipSync } from "node:zlib";
import { type Browser, chromium, devices, type Page } from "@playwright/test";
import { interactive, signInAs } from "@/e2e/support/billing";
import { sum } from "@/lib/pricing/money";
import type { Measure } from "../bench";
import { median, whole } from "../figures";
import { type Rig, startRig } from "../rig";
import { idOf, seed } from "../seed";

const VISITS = 5;
const CPU_SLOWDOWN = 4;
/** Chrome's own "Slow 4G", in milliseconds and bytes a second. */
const SLOW_4G = { latency: 562.5, downloadThroughput: 180_000, uploadThroughput: 84_375 };

interface Visit {
  paintSeconds: number;
  shift: number;
  scriptKb: number;
}

/** One field of every entry of a type that the page has recorded. */
function recorded(page: Page, type: string, field: string): Promise<number[]> {
  return page.evaluate<number[]>(`{
    const observer = new PerformanceObserver(() => {});
    observer.observe({ type: "${type}", buffered: true });
    observer.takeRecords().map((entry) => entry.${field});
  }`);
}

/** A first visit, with nothing in the cache. */
async function visit(browser: Browser, rig: Rig): Promise<Visit> {
  const page = await browser.newPage(devices["Moto G4"]);
  await signInAs(page, rig, idOf("usr", 0));
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Network.enable");
  await devtools.send("Network.emulateNetworkConditions", { offline: false, ...SLOW_4G });
  await devtools.send("Emulation.setCPUThrottlingRate", { rate: CPU_SLOWDOWN });
  const scripts: Promise<Buffer>[] = [];
  page.on("response", (response) => {
    if (new URL(response.url()).pathname.endsWith(".js")) scripts.push(response.body());
  });

  await page.goto(`${rig.url}/billing?org=${idOf("org", 0)}`, { waitUntil: "networkidle" });
  await interactive(page);
  await page.getByText("Mailbox migration").first().waitFor();
  const paints = await recorded(page, "largest-contentful-paint", "startTime");
  const figures = {
    paintSeconds: (paints.at(-1) ?? NaN) / 1000,
    shift: sum(await recorded(page, "layout-shift", "value")),
    scriptKb: sum((await Promise.all(scripts)).map((body) => gzipSync(body).length)) / 1000,
  };
  await page.close();
  return figures;
}

export const page: Measure = async (bench) => {
  const rig = await startRig(bench);
  await seed(rig, { organizations: 10, payments: 200 });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH });
  bench.defer(() => browser.close());
  const visits: Visit[] = [];
  while (visits.length < bench.sized(VISITS, 3)) visits.push(await visit(browser, rig));

  const paint = median(visits.map(({ paintSeconds }) => paintSeconds));
  const shift = Math.max(...visits.map((each) => each.shift));
  const script = Math.max(...visits.map(({ scriptKb }) => scriptKb));
  return [
    {
      measure: "`/billing` on slow 4G, CPU slowed 4 times: largest paint",
      target: "Under 2.5 s",
      result: `${paint.toFixed(2)} s`,
      met: paint < 2.5,
    },
    {
      measure: "Its layout shift",
      target: "Under 0.05",
      result: shift.toFixed(3),
      met: shift < 0.05,
    },
    {
      measure: "Its JavaScript, gzipped",
      target: "200 KB at most",
      result: `${whole(script)} KB`,
      met: script <= 200,
    },
  ];
};
