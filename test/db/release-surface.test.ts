import { Command } from "commander";
import { beforeAll, describe, expect, it } from "vitest";
import { compareSurfaces } from "@/test/release/compare-surfaces";
import { CORRECTIONS, unexplained } from "@/test/release/corrections";
import { fileOf, readEntries, releases } from "@/test/release/files";
import { describeCommand, describeSurface } from "@/test/release/surface";

const surfaceOf = (release: string) => readEntries(fileOf(release, "surface.jsonl"));

describe("today's routes, events, commands and settings", () => {
  let today;
  beforeAll(async () => void (today = await describeSurface()));

  it.each(releases())("keep all that %s had", (release) => {
    const differences = compareSurfaces(surfaceOf(release), today);
    expect(unexplained(differences, CORRECTIONS[release]?.surface)).toEqual([]);
  });
});

describe("the comparison", () => {
  const released = surfaceOf("0500f19");
  function afterChange(change) {
    const surface = structuredClone(released);
    const { paths, webhooks, components } = surface.openapi;
    const pay = paths["/v1/billing/pay"].post;
    const body = pay.requestBody.content["application/json"].schema;
    const query = paths["/v1/billing/payments"].get.parameters;
    const sandbox = surface.sandboxCommands;
    change({ ...surface, ...components.schemas, paths, webhooks, pay, body, query, sandbox });
    return compareSurfaces(released, surface);
  }

  it.each<[string, (parts: any) => unknown]>([
    ["PUT /v1/billing/details: is gone", (s) => delete s.paths["/v1/billing/details"].put],
    ["POST payment.failed: is gone", (s) => delete s.webhooks["payment.failed"]],
    ["pay: session no longer signs it in", (s) => s.pay.security.pop()],
    ["pay > 402: is gone", (s) => delete s.pay.responses[402]],
    ["header X-Request-Id: is gone", (s) => (s.pay.responses[200].headers = {})],
    ["header Idempotency-Key: is now required", (s) => (s.pay.parameters[1].required = true)],
    ["query status: is gone", (s) => s.query.shift()],
    ["query search: has a tighter maxLength", (s) => (s.query[1].schema.maxLength = 199)],
    ["body > phone: is gone", (s) => delete s.body.properties.phone],
    ["body > phone: is now required", (s) => s.body.required.push("phone")],
    ["body > phone: has a tighter pattern", (s) => (s.body.properties.phone.pattern = "^07")],
    ["body > phone: takes listed values only", (s) => (s.body.properties.phone.enum = ["07"])],
    ["body > amount: has a tighter minimum", (s) => (s.body.properties.amount.minimum = 4)],
    ["amount: is no longer of type integer", (s) => (s.body.properties.amount.type = "string")],
    ['body > method: lost the value "credit"', (s) => s.body.properties.method.enum.pop()],
    ["method: refuses a word that it listed", (s) => (s.body.properties.method = { maxLength: 5 })],
    ["body: refuses unknown fields", (s) => (s.body.additionalProperties = false)],
    ["200 > data > items > paidAt: is gone", (s) => delete s.Payment.properties.paidAt],
    ["payment.failed > body > data > id: may now be missing", (s) => s.Payment.required.shift()],
    ["id: may now be of type null", (s) => (s.Payment.properties.id.type = ["string", "null"])],
    ['code: lost the value "invalid_request"', (s) => s.Error.properties.code.enum.shift()],
    ["errorCodes > no_change: was 400, is 409", (s) => (s.errorCodes.no_change = 409)],
    ["pages > /invitation: is gone", (s) => delete s.pages["/invitation"]],
    ["commands > admin webhooks add: is gone", (s) => delete s.commands["admin webhooks add"]],
    ["sandbox > flags > --port: is gone", (s) => delete s.programs.sandbox.flags["--port"]],
    ["/control/shift-clock: is gone", (s) => delete s.sandbox["/control/shift-clock"]],
    [
      "shift-clock > days: is gone",
      (s) => delete s.sandbox["/control/shift-clock"].properties.days,
    ],
    ["settings > MPESA_CAP: is gone", (s) => delete s.settings.MPESA_CAP],
    ["PORT > default: was 3000, is 80", (s) => (s.settings.PORT.default = 80)],
    ["PORT > takes > 65535: is gone", (s) => delete s.settings.PORT.takes[65535]],
    ['starts > live: was true, is "Set X."', (s) => (s.starts.live = "Set X.")],
  ])("reports %s", (problem, change) => {
    expect(afterChange(change)).toContainEqual(expect.stringContaining(problem));
  });

  it("reports a flag that is dropped, demanded or narrowed", () => {
    const sweep = (command: Command) => ({ ...released, commands: describeCommand(command) });
    const upTo = (most: number) => (typed: string) => {
      if (!(Number(typed) <= most)) throw new Error("Too many.");
    };
    const before = new Command("sweep").option("--all").option("--days <n>", "", upTo(1000));
    const now = new Command("sweep").requiredOption("--days <n>", "", upTo(365));
    expect(compareSurfaces(sweep(before), sweep(now))).toEqual([
      'commands > sweep > demands: was "0 arguments", is "0 arguments --days"',
      "commands > sweep > flags > --all: is gone",
      "commands > sweep > flags > --days > takes > 1000: is gone",
    ]);
  });

  it("allows what is added or widened", () => {
    const differences = afterChange((s) => {
      s.paths["/v1/new"] = { post: s.pay };
      s.query.push({ name: "from", in: "query", schema: { type: "string" } });
      s.body.required = [];
      s.body.properties.amount = { type: ["number", "string"], minimum: 1 };
      s.body.properties.method = { type: "string", minLength: 1, maxLength: 40 };
      s.Payment.properties.discount = { type: "number" };
      s.Payment.required.push("discount");
      s.Error.properties.code.enum.push("new_code");
      s.commands["admin refund"].flags["--dry-run"] = { takes: "no value" };
      s.settings.NEW_SETTING = { takes: {} };
    });
    expect(differences).toEqual([]);
  });

  it("excuses what a correction names and no more, and reports one that is out of date", () => {
    const corrections = [/^a:/, /^c:/].map((difference) => ({ difference, reason: "An example." }));
    expect(unexplained(["a: is gone", "b: is gone"], corrections)).toEqual([
      "b: is gone",
      "The correction /^c:/ matches nothing.",
    ]);
  });
});
