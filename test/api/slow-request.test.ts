import { connect } from "node:net";
import { expect, test } from "vitest";
import { sharedApp } from "@/test/support/app";

/** Sends a byte a second after `start`, and gives what was heard once the server hangs up. */
function drip(start: string): Promise<string> {
  const socket = connect(Number(sharedApp().env.PORT), "127.0.0.1");
  socket.write(start);
  const dripping = setInterval(() => socket.write("a"), 1000);
  let heard = "";
  socket.on("data", (data) => (heard += data)).on("error", () => {});
  return new Promise((resolve) =>
    socket.on("close", () => {
      clearInterval(dripping);
      resolve(heard);
    }),
  );
}

test("a request that never finishes arriving is hung up on", { timeout: 60_000 }, async () => {
  const post = (path: string) =>
    `POST ${path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000\r\n`;
  const [headers, body, refused] = await Promise.all([
    drip(`${post("/v1/users")}X-Slow: `),
    drip(`${post("/v1/users")}\r\n`),
    drip(`${post("/v1/billing/pay")}\r\n`),
  ]);
  expect(headers).toMatch(/^HTTP\/1.1 408/);
  expect(body).toMatch(/^HTTP\/1.1 408/);
  expect(refused).toMatch(/^HTTP\/1.1 401/);
});
