import { describe, expect, it, onTestFinished, vi } from "vitest";
import { compareValues } from "@/test/release/compare-values";
import { fileOf, readEntries } from "@/test/release/files";
import { install } from "@/test/release/installation";
import { ask } from "@/test/release/replies";
import { END, type Keepsakes } from "@/test/release/story";

describe("the comparison with what a release said", () => {
  it("notices rows that a migration might damage, as the audit does", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: END });
    onTestFinished(() => void vi.useRealTimers());
    const app = await install(
      "0500f19",
      `UPDATE organizations SET credit_balance = 0 WHERE name = 'Demo held';
       UPDATE payment_methods SET removed_at = created_at WHERE phone = '254700000002';`,
    );
    onTestFinished(app.close);
    const kept = readEntries(fileOf("0500f19", "keepsakes.jsonl")) as Keepsakes;
    const said = readEntries(fileOf("0500f19", "replies.jsonl"));
    const questions = ["held /v1/billing/subscription", "mpesa /v1/billing/methods"];
    const before = Object.fromEntries(questions.map((question) => [question, said[question]]));
    expect(compareValues(before, await ask(app, kept, questions))).toEqual(
      expect.arrayContaining([
        "held /v1/billing/subscription > body > data > creditBalance: was 1000, is 0",
        "mpesa /v1/billing/methods > body > data: had 1 items, has 0",
      ]),
    );
    expect(await app.admin("audit")).toMatchObject({ code: 1 });
  });

  it.each([
    [{ a: { b: 1, added: 2 }, c: [null] }, []],
    [{ a: {}, c: [null] }, ["a > b: is gone"]],
    [{ a: { b: "1" }, c: [null] }, ['a > b: was 1, is "1"']],
    [{ a: null, c: [0] }, ['a: was {"b":1}, is null', "c > 0: was null, is 0"]],
    [{ a: { b: 1 }, c: [null, null] }, ["c: had 1 items, has 2"]],
  ])("allows new fields and nothing else (%#)", (now, differences) => {
    expect(compareValues({ a: { b: 1 }, c: [null] }, now)).toEqual(differences);
  });
});
