import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Bulkhead } from "@/lib/platform/queue/bulkhead";

const NOW = new Date("2027-04-01T00:00:00Z");
const hang = () => new Promise<never>(() => {});
const answer = () => Promise.resolve("done");

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("calls beyond its width take turns", async () => {
  const bulkhead = new Bulkhead(2);
  let [running, most] = [0, 0];
  const call = async () => {
    most = Math.max(most, ++running);
    await new Promise((resolve) => setTimeout(resolve, 50));
    running--;
    return "done";
  };
  const results = Promise.all(Array.from({ length: 6 }, () => bulkhead.run(NOW, call)));
  await vi.runAllTimersAsync();
  expect([await results, most]).toEqual([Array(6).fill("done"), 2]);
});

test("behind a call that hangs, the others are put off and spaced out", async () => {
  const bulkhead = new Bulkhead(1);
  void bulkhead.run(NOW, hang);
  const waited = bulkhead.run(NOW, answer);
  await vi.advanceTimersByTimeAsync(501);
  expect(await waited).toEqual(new Date("2027-04-01T00:00:01.000Z"));
  expect(await bulkhead.run(NOW, answer)).toEqual(new Date("2027-04-01T00:00:01.010Z"));
});

test("a failure narrows it to one call, and a success opens it again", async () => {
  const bulkhead = new Bulkhead(3);
  await expect(bulkhead.run(NOW, () => Promise.reject(new Error("down")))).rejects.toThrow("down");
  const started = vi.fn(hang);
  void bulkhead.run(NOW, () => new Promise((resolve) => setTimeout(resolve, 100)));
  for (let count = 0; count < 3; count++) void bulkhead.run(NOW, started);
  await vi.advanceTimersByTimeAsync(99);
  expect(started).toHaveBeenCalledTimes(0);
  await vi.advanceTimersByTimeAsync(1);
  expect(started).toHaveBeenCalledTimes(3);
});
