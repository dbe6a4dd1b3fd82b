import { statementName } from "@/lib/platform/db/statement";
import type { Currency } from "@/lib/pricing/money";
import type { TestOrg } from "@/test/support/organizations";
import type { TestBed } from "@/test/support/test-bed";
import { Mailbox } from "./mailbox";
import type { Breach, Tally } from "./tally";
import { Witness } from "./witness";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export interface Org extends TestOrg {
  currency: Currency;
  phone: string;
  otherPhone: string;
  /** The pay link in its latest mail that had one. */
  mailedLink?: string;
  /** What staff add each time that they extend its grace. */
  graceDays: number;
  /** How often it acts. */
  weight: number;
  /** Seldom pays by hand, so that it renews, lapses and ends, and can be taken by surprise. */
  quiet: boolean;
}

/** Maya's references are too short for our prefix. */
export const referenceAtGateway = (currency: Currency, reference: string): string =>
  currency === "PHP" ? reference.replace("NI-", "") : reference;

/** One round: a database, a sandbox, and what the simulation saw from outside. */
export class World {
  readonly orgs: Org[] = [];
  readonly breaches: Breach[] = [];
  /** The payments that requests under each Idempotency-Key sent to a gateway or were given. */
  readonly referencesByKey = new Map<string, Set<string>>();
  /** Whether a reply said that a reference's money was taken, or that it cannot have been. */
  readonly toldPaid = new Map<string, boolean>();
  readonly seen = new Witness();
  readonly mailbox: Mailbox;
  /** Faults have stopped, and payers answer at once. */
  calm = false;
  private agenda: { at: number; act: () => Promise<unknown> }[] = [];

  constructor(
    readonly bed: TestBed,
    readonly tally: Tally,
    /** The headers that staff send. */
    readonly serviceKey: Record<string, string>,
  ) {
    this.mailbox = new Mailbox(this);
  }

  get now(): number {
    return this.bed.ctx.now().getTime();
  }

  get hasPlans(): boolean {
    return this.agenda.length > 0;
  }

  findOrg(id: unknown): Org | undefined {
    return this.orgs.find(({ organizationId }) => organizationId === id);
  }

  after(ms: number, act: () => Promise<unknown>): void {
    this.agenda.push({ at: this.now + ms, act });
  }

  async actOnPlans(): Promise<void> {
    const until = this.calm ? Infinity : this.now;
    const due = this.agenda.filter(({ at }) => at <= until);
    this.agenda = this.agenda.filter(({ at }) => at > until);
    await Promise.all(due.map(({ act }) => act()));
  }

  /** A key is remembered for 7 days, so a client repeats a request only for 6. */
  whileKeyLasts(): () => boolean {
    const until = this.now + 6 * DAY;
    return () => this.now < until;
  }

  noteReference(key: string, reference: string): void {
    this.referencesByKey.set(key, (this.referencesByKey.get(key) ?? new Set()).add(reference));
  }

  breach(rule: string, detail: string): void {
    this.breaches.push({ rule, detail });
  }

  async query<Row extends object>(sql: string, ...values: unknown[]): Promise<Row[]> {
    return (await this.bed.ctx.pool.query<Row>({ name: statementName(sql), text: sql, values }))
      .rows;
  }

  /** Counts a sandbox command that worked. One that it refuses, as a gateway would, is no fault. */
  async atGateway(what: string, command: Promise<unknown>): Promise<void> {
    try {
      await command;
      this.tally.add(what);
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith("Sandbox "))) throw error;
    }
  }
}
