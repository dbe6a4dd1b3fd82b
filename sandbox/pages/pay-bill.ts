import { html } from "hono/html";
import { Refusal } from "../core/refusal";
import { payBill } from "../daraja/payments";
import type { PaybillPayment } from "../daraja/records";
import type { World } from "../world";
import { type Html, money } from "./layout";

const MOST_SHILLINGS = 250_000;

export function submitPayBill(world: World, form: URLSearchParams): Promise<PaybillPayment> {
  const typed = (name: string): string => form.get(name)?.trim() ?? "";
  if (typed("business") !== world.paybill.shortCode) {
    throw new Refusal(400, `The only business number here is ${world.paybill.shortCode}.`);
  }
  const shillings = Number(typed("amount").replaceAll(",", ""));
  if (!Number.isInteger(shillings) || shillings < 1 || shillings > MOST_SHILLINGS) {
    throw new Refusal(400, "M-Pesa takes whole shillings, from 1 to 250,000.");
  }
  const order = { account: typed("account").slice(0, 20), amount: shillings * 100 };
  const confirms = form.get("action") !== "drop";
  return payBill(world, { ...order, payer: "person", name: "TEST PAYER" }, confirms);
}

export function payBillResult({ receipt, amount, account }: PaybillPayment): Html {
  return html`<p class="card" role="status">
    <strong>${receipt} confirmed.</strong> ${money({ amount, currency: "KES" })} was sent for
    account ${account}. You can go back to the billing page.
  </p>`;
}

export function payBillForm(world: World, given: Record<string, string>): Html {
  return html`<form class="card stack" method="post" action="/phone/pay-bill" aria-label="Pay Bill">
    <h2>Pay Bill</h2>
    <label
      >Business number
      <input name="business" inputmode="numeric" value="${world.paybill.shortCode}"
    /></label>
    <label
      >Account number <input name="account" maxlength="20" value="${given.account ?? ""}"
    /></label>
    <label
      >Amount <input name="amount" inputmode="numeric" required value="${given.amount ?? ""}"
    /></label>
    <button class="primary" name="action" value="send">Send</button>
    <button name="action" value="drop">Send, and lose the confirmation</button>
  </form>`;
}
