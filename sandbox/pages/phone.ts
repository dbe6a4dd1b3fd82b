import { Hono } from "hono";
import { html } from "hono/html";
import { found } from "../core/refusal";
import { samePhone } from "../paystack/phones";
import type { Transaction } from "../paystack/records";
import * as paystack from "../paystack/transactions";
import type { World } from "../world";
import { type Html, layout, money } from "./layout";
import { payBillForm, payBillResult, submitPayBill } from "./pay-bill";

const SHOWN = 20;

export function phone(world: World): Hono {
  return new Hono()
    .get("/", (c) => {
      const answered = paystack.findTransaction(world, c.req.query("answered") ?? "");
      return c.html(page(world, c.req.query(), answered));
    })
    .post("/pay-bill", async (c) => {
      const { receipt } = await submitPayBill(world, new URLSearchParams(await c.req.text()));
      return c.redirect(`/phone?sent=${receipt}`, 303);
    })
    .post("/", async (c) => {
      const form = new URLSearchParams(await c.req.text());
      const row = paystack.findTransaction(world, form.get("reference") ?? "");
      const prompt = found(row?.kind === "prompt" ? row : undefined, "such prompt");
      if (prompt.status === "pending") answer(world, prompt, form.get("action"));
      const query = new URLSearchParams({ ...c.req.query(), answered: prompt.reference });
      return c.redirect(`/phone?${query.toString()}`, 303);
    });
}

function answer(world: World, prompt: Transaction, action: string | null): void {
  if (action === "approve") paystack.succeed(world, prompt);
  else if (action === "cancelled" || action === "expired") {
    paystack.fail(world, prompt, { text: paystack.promptFailures[action] });
  }
}

function page(world: World, query: Record<string, string>, answered?: Transaction): Html {
  const number = query.phone;
  const sent = world.paybillPayments.get(query.sent ?? "");
  const prompts = paystack
    .openPrompts(world)
    .filter((prompt) => !number || samePhone(prompt.phone ?? "", number))
    .slice(-SHOWN)
    .reverse();
  const empty = html`<p class="card soft">
    No prompt is waiting${number && ` on ${number}`}. New ones appear here by themselves.
  </p>`;
  return layout(
    "M-Pesa test phone",
    html`${answered && answered.status !== "pending" && result(answered)}
      ${sent && payBillResult(sent)}
      <div data-live>${prompts.length > 0 ? prompts.map(promptForm) : empty}</div>
      ${payBillForm(world, query)}`,
  );
}

function result(prompt: Transaction): Html {
  const text = prompt.failure ? `Not paid: ${prompt.failure.text}.` : `${money(prompt)} was paid.`;
  return html`<p class="card" role="status">
    <strong>${text}</strong> You can go back to the billing page.
  </p>`;
}

function promptForm(prompt: Transaction): Html {
  return html`<form class="card stack" method="post" aria-label="Prompt ${prompt.reference}">
    <input type="hidden" name="reference" value="${prompt.reference}" />
    <p>
      Request to ${prompt.phone}<span class="amount">${money(prompt)}</span>
      <small>${prompt.reference}. Open for three minutes.</small>
    </p>
    <button class="primary" name="action" value="approve">Approve</button>
    <div class="pair">
      <button name="action" value="cancelled">Decline</button>
      <button name="action" value="expired">Let it expire</button>
    </div>
  </form>`;
}
