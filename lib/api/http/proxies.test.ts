import { expect, test } from "vitest";
import { clientAddress } from "@/lib/identity/client-address";
import { senderFinder } from "./proxies";

test.each([
  ["203.0.113.9", "198.51.100.1", null, "203.0.113.9"],
  ["127.0.0.1", "", null, "127.0.0.1"],
  ["::ffff:10.0.0.2", "192.0.2.7, 198.51.100.1:4711", null, "198.51.100.1"],
  ["10.0.0.2", "192.0.2.7, 10.1.1.1", null, "10.1.1.1"],
  ["10.0.0.2", "nonsense", null, "10.0.0.2"],
  [
    "10.0.0.2",
    "192.0.2.7, 198.51.100.1, 203.0.113.9",
    ["10.0.0.2", "203.0.113.0/24"],
    "198.51.100.1",
  ],
  ["10.0.0.3", "198.51.100.1", ["10.0.0.2"], "10.0.0.3"],
])("from %s with “%s” and proxies %j, the sender is %s", (peer, header, proxies, sender) => {
  expect(senderFinder(proxies)(peer, header)).toBe(sender);
});

test.each([
  ["198.51.100.1:50123", "198.51.100.1"],
  ["::FFFF:198.51.100.1", "198.51.100.1"],
  ["::ffff:c633:6401", "198.51.100.1"],
  ["2001:db8::1", "2001:db8:0:0::/64"],
  ["[2001:0DB8:0:0:a:b:c:d]:443", "2001:db8:0:0::/64"],
  ["2001:db8::1:a:b:c:d", "2001:db8:0:1::/64"],
  ["fe80::1%eth0", "fe80:0:0:0::/64"],
  ["made-up", "unknown"],
])("%s is on the network %s", (address, network) => {
  expect(clientAddress(new Headers({ "x-forwarded-for": address }))).toBe(network);
});
