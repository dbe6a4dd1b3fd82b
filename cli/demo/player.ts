import { setTimeout as sleep } from "node:timers/promises";
import type { Books } from "@/lib/billing/books/books";
import { checkOut } from "@/lib/billing/checkout/check-out";
import { pay } from "@/lib/billing/payments/pay";
import { draftPayment } from "@/lib/billing/payments/record/draft-payment";
import { checkPayment } from "@/lib/billing/reconciliation/check-payment";
import { refundPayment } from "@/lib/billing/refunds/request";
import { applyDispute } from "@/lib/billing/refunds/sync";
import { advance } from "@/lib/billing/renewals/advance";
import { cancelSubscription } from "@/lib/billing/subscriptions/cancel";
import { holdOrganization } from "@/lib/billing/subscriptions/hold";
import { catchUp, transact } from "@/lib/billing/subscriptions/transact";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { asOperator, type Caller, type Context } from "@/lib/context";
import type { BillRequest } from "@/lib/contract/bills";
import type { PayWith } from "@/lib/contract/pay";
import type { Payment } from "@/lib/platform/db/generated/client";
import { addDays, later } from "@/lib/pricing/calendar";
import { toMinor } from "@/lib/pricing/money";
import type { SandboxControl } from "@/sandbox/control";
import type { Act, DemoCustomer } from "./customers";

const TRIAL_DAYS = 14;
const BUSY_WAIT_MS = 250;

export interface Stage {
  ctx: Context;
  sandbox: SandboxControl;
  /** What a story counts its days back from. */
  today: Date;
}

/** One demo customer on a test clock, who does at the sandbox what a payer would. */
export class Player {
  private readonly payWith: PayWith;
  private readonly operator: Caller;

  constructor(
    private readonly stage: Stage,
    readonly customer: DemoCustomer,
    readonly owner: Caller,
    public clock: Date,
  ) {
    const { phone } = customer;
    this.payWith = phone ? { method: "mobile_money", phone } : { method: "card" };
    this.operator = asOperator(owner.organizationId);
  }

  async act(at: Date, act: Act): Promise<unknown> {
    const { ctx } = this.stage;
    await transact(ctx, this.owner, (books) => this.setClock(books, at));
    switch (act.does) {
      case "buy":
        return this.payBill({ for: "purchase", terms: act.terms, coupon: act.coupon });
      case "change":
        return this.payBill({ for: "change", terms: act.terms });
      case "trial":
        return grantTrial(ctx, this.operator, act.terms, TRIAL_DAYS);
      case "top_up": {
        const payFor = { purpose: "top_up", amount: toMinor(act.amount) } as const;
        await pay(ctx, this.owner, (books) =>
          draftPayment(books, { payWith: this.payWith, payFor }),
        );
        return this.answer(true);
      }
      case "cancel":
        return cancelSubscription(ctx, this.owner);
      case "hold":
        return holdOrganization(ctx, this.operator);
      case "refund": {
        const { reference } = await this.latestPayment();
        const how = { manual: true, sentBy: "bank transfer", reason: "Demo refund" };
        return refundPayment(ctx, { reference, amount: toMinor(act.amount), ...how });
      }
      case "dispute":
        return this.dispute(await this.latestPayment());
    }
  }

  /** Takes the step that the worker would take at `at`: a reminder, a try or a suspension. */
  async takeStep(at: Date): Promise<void> {
    const { ctx, sandbox, today } = this.stage;
    const { email, currency, phone, unpaid } = this.customer;
    const { organizationId } = this.owner;
    const pays = !unpaid || at < addDays(today, -unpaid[0]) || at >= addDays(today, -unpaid[1]);
    if (unpaid && currency === "KES" && !phone) {
      await sandbox.setCard({ email, behavior: pays ? "succeed" : "decline" });
    }
    const { kind } = await advance(ctx, organizationId, (books) => this.setClock(books, at));
    if (kind === "gateway_away") throw new Error("The sandbox takes no payments.");
    if (kind === "busy" || kind === "waiting") await sleep(BUSY_WAIT_MS);
    if (phone) await this.answer(pays);
    // Maya saves no card, so each renewal is paid by hand.
    const overdue = { organizationId, status: "past_due" } as const;
    if (currency === "PHP" && pays && (await ctx.db.subscription.count({ where: overdue }))) {
      await this.payBill({ for: "renewal" });
    }
  }

  private setClock(books: Books, at: Date): void {
    this.clock = books.customer.testClock = later(books.now, at);
    catchUp(books);
  }

  private async payBill(bill: BillRequest): Promise<void> {
    await checkOut(this.stage.ctx, this.owner, { bill, payWith: this.payWith });
    await this.answer(true);
  }

  private async answer(pays: boolean): Promise<void> {
    const { ctx, sandbox } = this.stage;
    const where = { organizationId: this.owner.organizationId, status: "pending" } as const;
    for (const payment of await ctx.db.payment.findMany({ where })) {
      const { reference, checkoutUrl } = payment;
      if (checkoutUrl) await sandbox.payCheckout({ checkout: checkoutUrl });
      else if (pays) await sandbox.approvePrompt({ reference });
      else await sandbox.declinePrompt({ reference, reason: "insufficient_funds" });
      await checkPayment(ctx, payment, { type: "gateway" });
    }
  }

  private latestPayment(): Promise<Payment> {
    return this.stage.ctx.db.payment.findFirstOrThrow({
      where: { organizationId: this.owner.organizationId, status: "paid" },
      orderBy: { id: "desc" },
    });
  }

  private async dispute(payment: Payment): Promise<void> {
    const { ctx, sandbox } = this.stage;
    const { id, dueAt } = await sandbox.openDispute({ reference: payment.reference });
    const amount = Number(payment.amount);
    await applyDispute(ctx, payment, {
      gatewayId: String(id),
      status: "open",
      amount,
      dueAt: new Date(dueAt).toISOString(),
    });
  }
}
