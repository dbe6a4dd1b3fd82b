import type { ChargeAnswer, ChargeRequest } from "@/lib/gateways/gateway";
import type { ChargeCall } from "./process";
import type { Random } from "./random";
import { DAY, MINUTE, referenceAtGateway, SECOND, type World } from "./world";

const CARDS = [
  { weight: 10, card: "success" },
  { weight: 3, card: "5060666666666666" },
  { weight: 2, card: "refund_fails" },
  { weight: 1, card: "refund_needs_attention" },
] as const;

/** What the person at the phone, the hosted page or the bank does about a charge, and when. */
export function awaitPayer(
  world: World,
  random: Random,
  call: ChargeCall,
  request: ChargeRequest,
  { outcome }: ChargeAnswer,
): void {
  // Nobody has the address of a probe's checkout, or of one that did not open.
  if (request.reference.startsWith("probe-")) return;
  if (outcome !== "pending" && (outcome !== "unknown" || call === "openCheckout")) return;
  const { sandbox } = world.bed;
  const reference = referenceAtGateway(request.currency, request.reference);
  const pay = (late: boolean): Promise<void> => {
    const options = { late, ...oddities(random, request) };
    const paying =
      call === "sendPrompt"
        ? sandbox.approvePrompt({ reference, ...options })
        : sandbox.payCheckout({
            checkout: reference,
            card: random.weighted(CARDS).card,
            ...options,
          });
    return world.atGateway(late ? "payer paid late" : "payer paid", paying);
  };
  const refuse = (): Promise<void> =>
    world.atGateway(
      "payer failed",
      call === "sendPrompt"
        ? sandbox.declinePrompt({ reference })
        : sandbox.failCheckout({ checkout: reference }),
    );

  const soon = random.between(0, 2 * SECOND);
  const mood = world.calm ? 0 : random.fraction();
  if (mood < 0.68) return world.after(soon, () => pay(false));
  if (mood < 0.85) world.after(soon, refuse);
  if (random.chance(0.35)) world.after(random.pick([MINUTE, DAY, 12 * DAY]), () => pay(true));
}

function oddities(
  random: Random,
  { amount, currency }: ChargeRequest,
): { amountMinor?: number; currency?: string; passFees?: boolean } {
  const draw = random.fraction();
  if (draw < 0.02) return { amountMinor: Math.max(1, amount - 100) };
  if (draw < 0.03) return { currency: "USD" };
  return draw < 0.07 && currency === "KES" ? { passFees: true } : {};
}
