import { Hono } from "hono";
import { z } from "zod";
import { Refusal, describeIssues } from "../core/refusal";
import { parseJsonObject } from "../core/values";
import type { World } from "../world";
import { cardCommands } from "./cards";
import { checkoutCommands } from "./checkouts";
import { type Command, commandPath } from "./command";
import { conditionCommands } from "./conditions";
import { listCommands } from "./lists";
import { paybillCommands } from "./paybill";
import { promptCommands } from "./prompts";
import { reversalCommands } from "./reversals";
import { taxCommands } from "./tax";
import { webhookCommands } from "./webhooks";

export const commands = {
  ...checkoutCommands,
  ...promptCommands,
  ...paybillCommands,
  ...cardCommands,
  ...reversalCommands,
  ...taxCommands,
  ...webhookCommands,
  ...conditionCommands,
  ...listCommands,
};

export function controlApi(world: World): Hono {
  const byPath = new Map<string, Command>(
    Object.entries(commands).map(([name, each]) => [commandPath(name), each]),
  );
  const api = new Hono();

  api.get("/", (c) => {
    const schemas = [...byPath].map(([path, { input }]) => [
      `/control/${path}`,
      z.toJSONSchema(input, { io: "input" }),
    ]);
    return c.json(Object.fromEntries(schemas));
  });

  api.all("/:path", async (c) => {
    // Commands are for scripts. Any web page could otherwise post to a developer's loopback.
    if (c.req.header("origin")) throw new Refusal(403, "Commands are not taken from a web page.");
    const path = c.req.param("path");
    const chosen = byPath.get(path);
    if (!chosen) throw new Refusal(404, `There is no command ${path}. GET /control lists them.`);
    const posted = c.req.method === "POST";
    if (!posted && !path.startsWith("list-")) throw new Refusal(405, "Use POST for this command.");
    const body = posted ? parseJsonObject(await c.req.text()) : c.req.query();
    if (!body) throw new Refusal(400, "The body must be a JSON object.");
    const input = chosen.input.safeParse(body);
    if (!input.success) throw new Refusal(400, describeIssues(input.error));
    return Response.json(await chosen.run(world, input.data));
  });

  return api.onError((error) =>
    Response.json(
      { error: error.message },
      { status: error instanceof Refusal ? error.status : 500 },
    ),
  );
}
