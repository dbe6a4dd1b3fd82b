import assert from "node:assert/strict";
import { randomInt } from "node:crypto";
import { readFileSync } from "node:fs";
import { variedHan } from "@/test/support/han";
import { pdfPages } from "@/test/support/pdf-text";
import type { Bench, Measure, Row } from "../bench";
import { percentile, secondsSince } from "../figures";
import { load, send, type Traffic } from "../load";
import { peakMb } from "../memory";
import { type Rig, startRig } from "../rig";
import { headersOf, idOf, paymentBy, seed } from "../seed";

const AT_ONCE = 20;
const ROUNDS = 3;
const IDLE_SLICES = 8;
const SLICE = { connections: 8, seconds: 0.5 };
const LIMITS = { name: 200, address: 500, description: 200 };
const WEB_MB = 500;
const NAME_TURNS = 6;
const INVOICES_IN_A_TURN = 50;
const MS_PER_TICK = 10;

const READS: Traffic = {
  call: () => ({ path: "/v1/billing/subscription", headers: headersOf(randomInt(AT_ONCE)) }),
  expected: '"plan":"core"',
};

interface Invoice {
  owner: number;
  id: string;
}

/** Has organization `owner` change its details and pay. */
async function issue(
  rig: Rig,
  owner: number,
  details: object,
  description: string,
): Promise<Invoice> {
  const payment = paymentBy(owner, "saved_method");
  const put = { ...payment, method: "PUT", path: "/v1/billing/details" } as const;
  await send(rig, { ...put, body: JSON.stringify(details) }, '"legalName"');
  const body = { ...(JSON.parse(payment.body ?? "") as object), metadata: { description } };
  await send(rig, { ...payment, body: JSON.stringify(body) }, '"success":true');
  const { id } = await rig.ctx.db.invoice.findFirstOrThrow({
    where: { organizationId: idOf("org", owner) },
    orderBy: { number: "desc" },
  });
  return { owner, id };
}

async function download({ url }: Rig, { owner, id }: Invoice): Promise<Uint8Array> {
  const reply = await fetch(`${url}/v1/billing/invoices/${id}/pdf`, { headers: headersOf(owner) });
  assert.equal(reply.status, 200, "A PDF was not served.");
  return new Uint8Array(await reply.arrayBuffer());
}

async function hanIn(pdf: Uint8Array): Promise<number> {
  return (await pdfPages(pdf)).join("").match(/[\p{sc=Han}\ufffd]/gu)?.length ?? 0;
}

/** The first round starts the thread and opens the fonts, and counts like the others. */
async function readsBesideHeavyPdfs(bench: Bench, rig: Rig): Promise<Row> {
  let written = 0;
  const han = (length: number): string => variedHan(length, (written += length));
  const idle: number[][] = [];
  const busy: number[][] = [];
  let slowest = 0;
  await load(rig, READS, { ...SLICE, seconds: 3 });
  for (let round = 0; round < bench.sized(ROUNDS); round++) {
    const invoices: Invoice[] = [];
    for (let owner = 0; owner < AT_ONCE; owner++) {
      const details = { legalName: han(LIMITS.name), address: han(LIMITS.address) };
      invoices.push(await issue(rig, owner, details, han(LIMITS.description)));
    }
    for (let n = 0; n < IDLE_SLICES; n++) idle.push((await load(rig, READS, SLICE)).latenciesMs);

    const startedAt = performance.now();
    let drawing = true;
    const downloads = Promise.all(invoices.map((invoice) => download(rig, invoice))).finally(() => {
      drawing = false;
      slowest = Math.max(slowest, secondsSince(startedAt));
    });
    const reading = async (): Promise<void> => {
      while (drawing) busy.push((await load(rig, READS, SLICE)).latenciesMs);
    };
    const [pdfs] = await Promise.all([downloads, reading()]);
    for (const pdf of pdfs) {
      assert.equal(await hanIn(pdf), LIMITS.name + LIMITS.address + LIMITS.description);
    }
  }
  const [idleMs, busyMs] = [percentile(idle.flat(), 99), percentile(busy.flat(), 99)];
  const mb = peakMb(rig.web.pid);
  const times = `${(busyMs / idleMs).toFixed(2)} times (${busyMs.toFixed(1)} against ${idleMs.toFixed(1)} ms)`;
  return {
    measure: `Reads while ${AT_ONCE} heavy PDFs are drawn`,
    target: `p99 within 3 times idle; all served; ${WEB_MB} MB`,
    result: `${times}; all in ${slowest.toFixed(0)} s; ${mb} MB`,
    met: busyMs <= 3 * idleMs && mb <= WEB_MB,
  };
}

/** Of all the process's threads, as Linux counts it. */
function processorMs(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ") ?? [];
  return (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK;
}

const pick = (words: string): string => words.split(" ")[randomInt(words.split(" ").length)] ?? "";

const NAMES = {
  latin: () =>
    `${pick("Nairobi Mombasa Kisumu Nakuru Cebu Davao")} Demo ${randomInt(1e4)} ${pick("Trading Logistics Electronics Foods")} Ltd`,
  chinese: () =>
    pick("北京 上海 深圳 广州 杭州 成都") +
    pick("华 恒 鑫 瑞 宏 嘉 泰 腾 锦 博 凯 鹏 隆 盛 昊 骏 联 创 茂 翔") +
    pick("达 信 源 丰 通 辰 宇 诚 悦 峰 润 航 威 顺 康 祥 晟 睿 远 川") +
    pick("科技 贸易 物流 电子 食品 建筑工程") +
    "有限公司",
};

/** Each invoice is drawn once, and the two kinds take turns. The first turn is a warm-up. */
async function chineseAgainstLatin(bench: Bench, rig: Rig): Promise<Row> {
  const spent = { latin: 0, chinese: 0 };
  const turns = bench.sized(NAME_TURNS);
  for (let turn = 0; turn <= turns; turn++) {
    for (const kind of ["latin", "chinese"] as const) {
      const invoices: Invoice[] = [];
      for (let n = 0; n < INVOICES_IN_A_TURN; n++) {
        const details = { legalName: NAMES[kind](), address: "1 Demo Road\nNairobi" };
        const owner = AT_ONCE + n + (kind === "latin" ? 0 : INVOICES_IN_A_TURN);
        invoices.push(await issue(rig, owner, details, "Training"));
      }
      const before = processorMs(rig.web.pid);
      let last: Uint8Array = new Uint8Array();
      for (const invoice of invoices) last = await download(rig, invoice);
      if (turn > 0) spent[kind] += processorMs(rig.web.pid) - before;
      assert.equal((await hanIn(last)) > 0, kind === "chinese");
    }
  }
  const each = (ms: number): string => (ms / turns / INVOICES_IN_A_TURN).toFixed(1);
  return {
    measure: "A PDF with a Chinese name, against a Latin one",
    target: "2 times the processor time",
    result: `${(spent.chinese / spent.latin).toFixed(2)} times (${each(spent.chinese)} against ${each(spent.latin)} ms)`,
    met: spent.chinese <= 2 * spent.latin,
  };
}

export const pdf: Measure = async (bench) => {
  const rig = await startRig(bench);
  const chargeable = AT_ONCE + 2 * INVOICES_IN_A_TURN;
  await seed(rig, { organizations: 1_000, payments: 10_000, chargeable });
  // So that the memory counts what serving pages takes.
  await send(rig, { path: "/sign-in" }, "Sign in");
  return [await readsBesideHeavyPdfs(bench, rig), await chineseAgainstLatin(bench, rig)];
};
