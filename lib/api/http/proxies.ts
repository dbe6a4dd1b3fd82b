import { rangeMatcher, readAddress } from "@/lib/platform/addresses";

const isPrivate = rangeMatcher([
  "127.0.0.0/8",
  "10.0.0.0/8",
  "172.16.0.0/12",
  "192.168.0.0/16",
  "100.64.0.0/10",
  "169.254.0.0/16",
  "::1",
  "fc00::/7",
  "fe80::/10",
]);

type FindSender = (peer: string, forwardedFor: string) => string;

/**
 * Anyone can write X-Forwarded-For, so an entry counts only if a proxy of ours added it. Unless the
 * proxies are named, there is taken to be one at most, on a private network.
 */
export function senderFinder(trustedProxies: readonly string[] | null): FindSender {
  const isProxy = trustedProxies ? rangeMatcher(trustedProxies) : isPrivate;
  return (peer, forwardedFor) => {
    let sender = readAddress(peer);
    const entries = forwardedFor.split(",").reverse();
    for (const entry of trustedProxies ? entries : entries.slice(0, 1)) {
      const earlier = sender && entry && isProxy(sender) && readAddress(entry);
      if (!earlier) break;
      sender = earlier;
    }
    return sender ?? "unknown";
  };
}
