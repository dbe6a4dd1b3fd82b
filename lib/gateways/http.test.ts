import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { describe, expect, it } from "vitest";
import { send } from "./http";
import { type Canned, useReplayServer } from "./testing/replay-server";

const server = await useReplayServer();
const api = { name: "Acme", baseUrl: server.url, authorization: "Bearer k", timeoutMs: 20_000 };

describe("send", () => {
  it("posts JSON with the key, and reads the body of a 400", async () => {
    server.reply([400, { why: "naïve" }]);
    expect(await send(api, "/a", { n: 1 })).toEqual({
      outcome: "replied",
      status: 400,
      ok: false,
      body: { why: "naïve" },
    });
    expect(server.received).toMatchObject([
      {
        line: "POST /a",
        body: { n: 1 },
        headers: { authorization: "Bearer k", "content-type": "application/json" },
      },
    ]);
  });

  it.each<[string, Canned, string]>([
    ["401", [401, {}], "unavailable"],
    ["a 403 page", [403, "<html>"], "unavailable"],
    ["408", [408, {}], "unknown"],
    ["500", [500, { status: false }], "unknown"],
    ["503", [503, ""], "unknown"],
    ["a reset", (response) => response.socket?.resetAndDestroy(), "unknown"],
    ["half a body", (response) => response.write("{", () => response.destroy()), "unknown"],
  ])("%s", async (_, reply, outcome) => {
    server.reply(reply);
    expect(await send(api, "/a", {})).toMatchObject({ outcome });
    expect(server.received).toHaveLength(1);
  });

  it.each<[Record<string, string>, number]>([
    [{ "x-ratelimit-reset": "17" }, 17_000],
    [{ "retry-after": "2" }, 2_000],
    [{ "retry-after": "0" }, 1_000],
    [{ "retry-after": "Wed, 21 Oct 2015 07:28:00 GMT" }, 1_000],
    [{ "retry-after": "99999999" }, 300_000],
    [{ "retry-after": "soon" }, 5_000],
    [{}, 5_000],
  ])("a 429 with %o waits %i ms", async (headers, retryAfterMs) => {
    server.reply([429, "", headers]);
    expect(await send(api, "/a")).toMatchObject({ outcome: "unavailable", retryAfterMs });
  });

  it("keeps the reason for a 401, but no key that it quotes", async () => {
    server.reply([401, { error: "sk-abc is for another product", code: "K007" }]);
    expect(await send(api, "/a")).toEqual({
      outcome: "unavailable",
      reason: "Acme turned this account away: [hidden] is for another product (K007)",
    });
  });

  it("follows no redirect", async () => {
    server.reply([307, "", { location: `${server.url}/elsewhere` }], [200, {}]);
    expect(await send(api, "/a", {})).toMatchObject({ outcome: "unknown" });
    expect(server.received).toHaveLength(1);
  });

  it("is unavailable when nothing listens", async () => {
    const closed = createServer();
    await once(closed.listen(0, "127.0.0.1"), "listening");
    const baseUrl = `http://127.0.0.1:${(closed.address() as AddressInfo).port}`;
    await once(closed.close(), "close");
    expect(await send({ ...api, baseUrl }, "/a", {})).toMatchObject({ outcome: "unavailable" });
  });

  it("is unavailable when the TLS handshake fails", async () => {
    const baseUrl = server.url.replace("http:", "https:");
    expect(await send({ ...api, baseUrl }, "/a", {})).toMatchObject({ outcome: "unavailable" });
  });

  it("is unknown when a connection that was kept open is cut", async () => {
    server.reply([200, {}], (response) => response.socket?.resetAndDestroy());
    await send(api, "/a", {});
    expect(await send(api, "/a", {})).toMatchObject({ outcome: "unknown" });
    expect(server.received).toHaveLength(2);
  });

  it("does not repeat a key that cannot be sent", async () => {
    const answer = await send({ ...api, authorization: "Bearer hush\nhush" }, "/a");
    expect(answer).toHaveProperty("reason");
    expect(JSON.stringify(answer)).not.toContain("hush");
  });

  it.each<[string, Canned]>([
    ["the headers", () => undefined],
    ["the body", (response) => response.write("{")],
  ])("times out waiting for %s", async (_, reply) => {
    server.reply(reply, reply);
    expect(await send({ ...api, timeoutMs: 100 }, "/a")).toEqual({
      outcome: "unknown",
      reason: "Acme did not answer in time.",
    });
  });
});
