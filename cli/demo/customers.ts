import type { Cycle, Terms } from "@/lib/pricing/catalog";
import type { Currency } from "@/lib/pricing/money";

export const COUPON = "DEMO25";

export type Act =
  | { does: "buy" | "change" | "trial"; terms: Terms; coupon?: string }
  | { does: "top_up" | "refund"; amount: number }
  | { does: "cancel" | "hold" | "dispute" };

export interface DemoCustomer {
  name: string;
  email: string;
  currency: Currency;
  /** Set for one who pays by M-Pesa. */
  phone: string | null;
  /** By how many days ago, oldest first. */
  story: [daysAgo: number, act: Act][];
  /** Between these many days ago, no renewal is paid. */
  unpaid?: [from: number, until: number];
}

const on =
  (does: "buy" | "change" | "trial") =>
  (plan: string, seats: number, cycle: Cycle = "monthly", coupon?: string): Act => ({
    does,
    terms: { plan, seats, cycle },
    coupon,
  });
const [buy, change, trial] = [on("buy"), on("change"), on("trial")];
const cancel: Act = { does: "cancel" };

type Row = [
  trade: string,
  pays: "card" | "mpesa" | "maya",
  story: Record<number, Act>,
  unpaid?: DemoCustomer["unpaid"],
];

const ROWS: Row[] = [
  ["Bakery", "mpesa", { 360: buy("core", 12), 200: change("core", 20) }, [58, 53]],
  ["Law Firm", "card", { 350: buy("growth", 30), 110: change("scale", 40) }],
  ["Call Centre", "maya", { 345: buy("pro", 120, "yearly") }],
  ["Clinic", "card", { 338: buy("growth", 18), 45: { does: "top_up", amount: 20_000 } }],
  ["Print Shop", "mpesa", { 325: buy("core", 25), 215: cancel, 75: buy("core", 15) }],
  ["School", "card", { 315: buy("core", 140, "yearly") }],
  ["Tea Estate", "card", { 290: buy("scale", 25), 165: change("growth", 20) }, [20, 13]],
  ["Surf School", "maya", { 285: buy("pro", 20), 140: cancel }],
  ["Garage", "mpesa", { 270: buy("core", 30) }, [125, 0]],
  ["Hotel", "card", { 258: buy("growth", 45, "yearly") }],
  ["Book Shop", "card", { 246: buy("core", 18) }, [10, 0]],
  ["Dairy", "mpesa", { 228: buy("growth", 22), 80: change("growth", 35) }, [20, 13]],
  ["Design Studio", "maya", { 220: buy("pro", 35), 100: change("pro", 60) }],
  ["Tour Company", "card", { 208: buy("scale", 20), 105: cancel }],
  ["Flower Farm", "card", { 195: buy("scale", 60, "yearly") }],
  ["Pharmacy", "mpesa", { 187: buy("core", 16) }, [10, 0]],
  ["Architects", "card", { 172: buy("growth", 24, "monthly", COUPON) }],
  ["Ferry Line", "maya", { 168: buy("pro", 80, "yearly") }],
  ["Hardware Store", "mpesa", { 158: buy("core", 28), 50: change("core", 14) }],
  ["Radio Station", "card", { 146: buy("growth", 26) }, [28, 0]],
  ["Savings Club", "mpesa", { 135: buy("core", 40, "yearly") }],
  ["Coffee Roasters", "card", { 132: trial("growth", 15), 125: buy("growth", 15) }],
  ["Mango Exporters", "maya", { 125: buy("pro", 45) }, [10, 0]],
  ["Haulage", "card", { 112: buy("scale", 35), 8: change("scale", 48) }],
  ["Dental Practice", "mpesa", { 104: buy("growth", 10), 6: cancel }],
  ["Solar Fitters", "card", { 82: buy("growth", 32) }, [25, 18]],
  ["Language School", "maya", { 76: buy("pro", 55) }, [20, 13]],
  ["Gym", "mpesa", { 70: buy("core", 9), 30: { does: "top_up", amount: 3000 } }],
  ["Event Planners", "card", { 62: buy("growth", 14), 22: { does: "hold" } }],
  ["Bus Company", "card", { 48: buy("core", 90, "yearly") }],
  ["Water Bottlers", "mpesa", { 41: buy("growth", 20, "monthly", COUPON) }],
  ["Furniture Makers", "card", { 37: buy("core", 24), 2: { does: "dispute" } }],
  ["Animation House", "maya", { 18: buy("pro", 70) }],
  ["Auditors", "card", { 15: buy("scale", 22), 12: { does: "refund", amount: 1200 } }],
  ["Bee Keepers", "mpesa", { 9: buy("growth", 16) }],
  ["Film School", "card", { 5: trial("scale", 50) }],
];

/** In the order in which they signed up. */
export const CUSTOMERS: DemoCustomer[] = ROWS.map(([trade, pays, story, unpaid], place) => ({
  name: `Demo ${trade}`,
  email: `demo-${trade.toLowerCase().replace(" ", "-")}@example.com`,
  currency: pays === "maya" ? "PHP" : "KES",
  phone: pays === "mpesa" ? `2547000001${String(place).padStart(2, "0")}` : null,
  story: Object.entries(story)
    .map(([daysAgo, act]): [number, Act] => [Number(daysAgo), act])
    .toReversed(),
  unpaid,
}));
