import { expect, it } from "vitest";
import type { Settings } from "@/lib/platform/settings";
import { createGateways } from ".";
import { type GatewayCall, onGatewayCall } from "./latency";
import { useReplayServer } from "./testing/replay-server";
import { CALL_SETTINGS, REFERENCE } from "./testing/samples";

const server = await useReplayServer();

const paystack = (secretKey: string, baseUrl: string) => ({
  secretKey,
  baseUrl,
  webhookSecret: null,
});
const maya = (baseUrl: string) => ({
  publicKey: "pk-a",
  secretKey: "sk-a",
  baseUrl,
  webhookPublicKeys: [],
});
const gateways = (settings: Partial<Settings>) =>
  Object.fromEntries(
    Object.values(
      createGateways({ ...CALL_SETTINGS, paystack: null, maya: null, ...settings } as Settings),
    ).map((gateway) => [gateway.currency, gateway]),
  );

it("gives a gateway only to a currency whose keys are set", () => {
  expect(gateways({})).toEqual({});
  expect(Object.keys(gateways({ maya: maya(server.url) }))).toEqual(["PHP"]);
  expect(Object.keys(gateways({ paystack: paystack("sk_test_a", server.url) }))).toEqual(["KES"]);
});

it.each<[Partial<Settings>, number, number]>([
  [{ paystack: paystack("sk_live_a", "https://api.paystack.co") }, 1_200, 3_000],
  [{ paystack: paystack("sk_test_a", "https://api.paystack.co") }, 100, 100],
  [{ paystack: paystack("sk_test_a", "https://127.0.0.1.example.com") }, 100, 100],
  [{ paystack: paystack("sk_test_a", "http://localhost:4000") }, 0, 0],
  [{ paystack: paystack("sk_test_a", "http://[::1]:4000") }, 0, 0],
  [{ paystack: paystack("sk_test_a", server.url), gatewayCallsPerMinute: 60 }, 60, 60],
  [{ paystack: paystack("sk_live_a", "https://api.paystack.co"), gatewayCallsPerMinute: 0 }, 0, 0],
  [{ maya: maya("https://pg.maya.ph") }, 0, 9_000],
  [{ maya: maya(server.url) }, 0, 0],
])("call limits, case %#", (settings, charge, lookup) => {
  expect(Object.values(gateways(settings))[0]?.callsPerMinute).toMatchObject({ charge, lookup });
});

it("keeps each of Paystack's live endpoints to its own limit", () => {
  const { KES } = gateways({ paystack: paystack("sk_live_a", "https://api.paystack.co") });
  expect(KES?.callsPerMinute).toEqual({
    charge: 1_200,
    prompt: 1_200,
    lookup: 3_000,
    list_paid: 600,
    list_refunds: 600,
    list_disputes: 600,
  });
});

it("publishes each call, even one that cannot be made, until told to stop", async () => {
  const { KES, PHP } = gateways({
    paystack: paystack("sk_test_a", server.url),
    maya: maya(server.url),
  });
  const heard: GatewayCall[] = [];
  const stop = onGatewayCall((call) => heard.push(call));
  server.reply([404, { code: "PY0009" }]);
  await PHP!.lookUp({ reference: REFERENCE, gatewayId: null });
  await KES!.lookUp({ reference: "\ud800 cannot be put in a URL", gatewayId: null });
  stop();
  await KES!.lookUp({ reference: REFERENCE, gatewayId: null });

  const seconds = expect.any(Number);
  expect(heard).toEqual([
    { gateway: "maya", operation: "lookUp", outcome: "not_found", seconds },
    { gateway: "paystack", operation: "lookUp", outcome: "unknown", seconds },
  ]);
});
