import { setImmediate as tick } from "node:timers/promises";
import { expect, it } from "vitest";
import { batched } from "./batch";

it("answers each item when its own write ends, and carries on after a failure", async () => {
  const writes: { items: string[]; finish(): void; fail(error: Error): void }[] = [];
  const add = batched<string>(
    (items) => new Promise<void>((finish, fail) => writes.push({ items, finish, fail })),
  );
  const heard: string[] = [];
  const send = (item: string) => {
    add(item).then(
      () => heard.push(item),
      () => heard.push(`${item} failed`),
    );
    return tick();
  };

  for (const item of ["a", "b", "c"]) await send(item);
  expect(writes.map(({ items }) => items)).toEqual([["a"]]);
  expect(heard).toEqual([]);

  writes[0].fail(new Error("away"));
  await tick();
  expect(writes.map(({ items }) => items)).toEqual([["a"], ["b", "c"]]);
  expect(heard).toEqual(["a failed"]);

  writes[1].finish();
  await tick();
  expect(heard).toEqual(["a failed", "b", "c"]);
});
