import type { Caller, Context } from "@/lib/context";
import type { EventType } from "@/lib/contract/events";
import type { NewEvent } from "@/lib/events/write";
import { draftInvoice, type InvoiceDraft, type InvoiceRequest } from "@/lib/invoices/draft";
import type { Transaction } from "@/lib/platform/db/client";
import type { Payment } from "@/lib/platform/db/generated/client";
import { newId } from "@/lib/platform/ids";
import type { Job } from "@/lib/platform/queue/jobs";
import type { Notice } from "@/lib/platform/queue/notices";
import type { Subscription } from "@/lib/pricing/subscription";
import type { Customer } from "./customer";
import type { Posting } from "./ledger";

/**
 * One organization's books, open under its row lock. Code changes `customer` and notes what follows
 * from that; all of it is written in one commit.
 */
export class Books {
  /** Those that wait for a gateway. */
  readonly newPayments: Payment[] = [];
  readonly postings: Posting[] = [];
  readonly events: NewEvent[] = [];
  readonly jobs: Job[] = [];
  readonly invoices: InvoiceDraft[] = [];
  /** The payment that the caller's request started, if any. */
  startedReference: string | null = null;
  /** Has the worker come back for the next step even if that has not moved, but not before this. */
  wakeAfter: Date | null = null;
  /** An ended subscription that a new one took the place of in these same books. */
  replacedSubscription: Subscription | null = null;

  constructor(
    readonly ctx: Context,
    readonly tx: Transaction,
    readonly caller: Caller,
    readonly customer: Customer,
    private readonly openedAt: Date,
  ) {}

  /** The organization's billing time. */
  get now(): Date {
    return this.customer.testClock ?? this.openedAt;
  }

  /** The only way that credit or the carried amount changes. */
  post(posting: Posting): void {
    this.postings.push(posting);
    this.customer.creditBalance -= posting.legs.credit ?? 0;
    this.customer.carriedAmount += posting.legs.carried ?? 0;
  }

  emit(type: EventType, data: object, actor = this.caller.actor): void {
    this.events.push({ id: newId("evt"), type, actor, data });
  }

  notify(notice: Notice, priority?: number): void {
    if (this.ctx.actsInThePast) return;
    const payload = { organizationId: this.customer.id, notice, at: this.now.toISOString() };
    this.jobs.push({ task: "send_mail", payload, priority });
  }

  issue(request: InvoiceRequest): InvoiceDraft {
    const invoice = draftInvoice(this.ctx.settings, this.customer, request);
    this.invoices.push(invoice);
    return invoice;
  }
}
