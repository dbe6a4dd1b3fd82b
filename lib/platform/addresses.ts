import { BlockList, isIP, isIPv4, SocketAddress } from "node:net";

const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

/** An IP address in its one spelling, without the port, brackets or zone that a proxy may add. */
export function readAddress(written: string): string | null {
  if (isIPv4(written)) return written;
  const bare = written
    .trim()
    .replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2")
    .replace(/%.*/, "");
  if (!isIP(bare)) return null;
  const { address } = new SocketAddress({ address: bare, family: familyOf(bare) });
  return address.replace(/^::ffff:(?=\d+\.)/, "");
}

/** An IPv6 subscriber is given a whole /64, and can use any address in it. */
export function networkOf(address: string): string {
  if (familyOf(address) === "ipv4") return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill("0");
  return `${[...head, ...zeros, ...tail].slice(0, 4).join(":")}::/64`;
}

/** An address, or a range such as 10.0.0.0/8. */
export function isRange(range: string): boolean {
  const [, address = "", bits = "0"] = /^([^/%]+)(?:\/(\d+))?$/.exec(range) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

export function rangeMatcher(ranges: readonly string[]): (address: string) => boolean {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = "", bits] = range.split("/");
    if (bits) list.addSubnet(address, Number(bits), familyOf(address));
    else list.addAddress(address, familyOf(address));
  }
  return (address) => list.check(address, familyOf(address));
}
