import type { MethodView } from "@/lib/contract/methods";

/** One whose last charge failed may still be tried. */
export const isUsable = ({ problem }: MethodView): boolean =>
  problem === null || problem.cause === "failing";

export function problemOf({ problem }: MethodView): string | null {
  if (!problem) return null;
  const lead = {
    expired: "",
    blocked: "It cannot be charged. ",
    disputed: "",
    failing: "Its last payment failed. ",
  };
  return lead[problem.cause] + problem.reason;
}
