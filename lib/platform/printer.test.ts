import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { createLogger } from "./log";
import { createPrinter } from "./printer";

const folder = mkdtempSync(path.join(tmpdir(), "printer-"));
const script = path.join(folder, "thread.mjs");
writeFileSync(
  script,
  `import { existsSync, writeFileSync } from "node:fs";
   import { threadId } from "node:worker_threads";
   export default ({ act, mark }) => {
     if (mark && !existsSync(mark)) writeFileSync(mark, ""), process.exit(1);
     if (act === "die") process.exit(1);
     if (act === "hang") for (;;);
     if (act === "hoard") for (const kept = []; ; ) kept.push(Array(1000).fill(0));
     return new TextEncoder().encode(threadId);
   };`,
);
afterAll(() => rmSync(folder, { recursive: true }));

/** Its `print` gives the id of the thread that answered. */
function open(options = {}) {
  const printer = createPrinter(createLogger("silent"), { script, ...options });
  onTestFinished(() => printer.close());
  const print = async (owner = "a", task = {}) => Number(String(await printer.print(owner, task)));
  return { print, close: printer.close };
}

test("an organization with a long line delays another by one PDF", async () => {
  const { print } = open();
  const order: string[] = [];
  await Promise.all([..."aaaabbc"].map((owner) => print(owner).then(() => order.push(owner))));
  expect(order.join("")).toBe("abcabaa");
});

test("a full line refuses its own organization alone, and only while it is full", async () => {
  const { print } = open({ waitingForOne: 2, waitingInAll: 3 });
  const codes = [..."aaabbc"].map((owner) =>
    print(owner).then(
      () => "served",
      (error) => error.code,
    ),
  );
  expect((await Promise.all(codes)).join(" ")).toBe(
    "served served rate_limited served service_unavailable served",
  );
  await expect(Promise.all([print("a"), print("a"), print("b")])).resolves.toHaveLength(3);
});

test("a thread that dies is replaced, and its PDF is still served", async () => {
  const { print } = open();
  const first = await print();
  expect(await print()).toBe(first);
  expect(await print("a", { mark: path.join(folder, "died") })).toBeGreaterThan(first);
});

test.each([
  ["die", {}, /exited/],
  ["hoard", { heapMb: 16 }, /memory/],
  ["hang", { drawingMs: 3000 }, /aborted/],
])("a PDF that makes every thread %s fails alone", async (act, options, reason) => {
  const { print } = open(options);
  const [bad, ...others] = [print("a", { act }), print("a"), print("b")];
  await expect(bad).rejects.toThrow(reason);
  expect(Math.min(...(await Promise.all(others)))).toBeGreaterThan(0);
});

test("a thread that cannot start fails each PDF, and leaves none waiting", async () => {
  const { print } = open({ script: path.join(folder, "missing.mjs") });
  await expect(print()).rejects.toThrow();
  await expect(print()).rejects.toThrow();
});

test("an idle thread ends, and the next PDF starts another", async () => {
  const { print } = open({ idleMs: 1 });
  const first = await print();
  await expect.poll(() => sleep(20).then(() => print())).toBeGreaterThan(first);
});

test("closing ends the thread and fails what waits", async () => {
  const { print, close } = open();
  await print();
  const waiting = Promise.allSettled([print("a", { act: "hang" }), print("b")]);
  await sleep(20);
  await close();
  expect((await waiting).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
});
