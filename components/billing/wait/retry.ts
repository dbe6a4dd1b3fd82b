import type { MethodView } from "@/lib/contract/methods";
import type { PaymentView } from "@/lib/contract/payments";
import { keep, recall } from "../pay/storage";
import type { PayCall, Task } from "../task";

/** What a form asked that its payment does not show. It outlives a visit to a hosted page. */
type Answers = Pick<PayCall["body"], "makeDefault" | "replaces" | "coupon">;

const slotOf = (organizationId: string): string => `last-form:${organizationId}`;

export function keepForm(organizationId: string, answers: Answers): void {
  const { makeDefault, replaces, coupon } = answers;
  keep("sessionStorage", slotOf(organizationId), JSON.stringify({ makeDefault, replaces, coupon }));
}

export const lastForm = (organizationId: string): Answers =>
  JSON.parse(recall("sessionStorage", slotOf(organizationId)) ?? "{}") as Answers;

function wayOf({ flow, method }: PaymentView, methods: MethodView[]): string | undefined {
  if (flow === "prompt") return "mobile_money";
  if (flow === "transfer") return flow;
  return flow === "checkout" ? "card" : methods.find(({ label }) => label === method)?.id;
}

/** The form that a payment came from, filled in again. `replaces` is its prompt, to give up. */
export function retryOf(
  payment: PaymentView,
  methods: MethodView[],
  answers: Answers,
  replaces?: string,
): Task {
  const { purpose, amount, description, plan, seats, billingCycle: cycle } = payment;
  const { makeDefault, coupon } = answers;
  if (payment.addsCard) {
    const old = methods.find(({ id }) => id === answers.replaces);
    return { kind: "add_method", replaces: old, choice: { way: "card", makeDefault } };
  }
  const phone = payment.phone ?? undefined;
  const choice = { way: wayOf(payment, methods), phone, makeDefault, replaces };
  if (purpose === "top_up") return { kind: purpose, amount, choice };
  if (purpose === "one_off") return { kind: purpose, amount, description, choice };
  if (purpose === "renewal") return { kind: "bill", bill: { for: purpose, coupon }, choice };
  if (!plan || !seats || !cycle) return { kind: "pick_plan" };
  return { kind: "bill", bill: { for: purpose, terms: { plan, seats, cycle }, coupon }, choice };
}
