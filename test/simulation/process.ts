import type { Context } from "@/lib/context";
import { createGateways } from "@/lib/gateways";
import type { ChargeAnswer, ChargeRequest, Gateway } from "@/lib/gateways/gateway";
import type { TaxSigner } from "@/lib/gateways/tax-signer";
import { Refusal } from "@/lib/platform/errors";
import { awaitPayer } from "./payers";
import type { Random } from "./random";
import { SECOND, type World } from "./world";

const DEATH_RATE = 0.12;
/** Longer than a dead request holds its Idempotency-Key. */
const RESTART_MS = 30 * SECOND;
export const IMPATIENT_MS = 40;
/** Jobs throw to be retried when the gateway fails them. */
const GATEWAY_FAILED = /could not be listed|^Card not removed|gave no list/;

/** Runs just before a call reaches the gateway. Only a call that asks for money has a `charge`. */
export type OnCall = (call: string, charge?: ChargeRequest & { token?: string }) => Promise<void>;

export interface ProcessOptions {
  /** About how many database and gateway calls the work makes. It may die at any, unless Infinity. */
  calls: number;
  onCall?: OnCall;
  /** No payer is there to be sent to a checkout. */
  unattended?: boolean;
  /** Gives up on the gateway soon, so that a hang costs the run little real time. */
  impatient?: boolean;
}

export type Ending<T> = { died: true } | { died: false; value: T };

type Call = (...input: unknown[]) => Promise<unknown>;

/** Counts calls, and from a chosen one on lets nothing more through. */
class Life {
  dead = false;

  constructor(
    private callsLeft: number,
    private readonly lastTakesEffect: boolean,
    private readonly onDeath: (where: string) => void,
  ) {}

  async call<T>(what: string, work: () => Promise<T>, fatal = --this.callsLeft === 0): Promise<T> {
    if (!this.dead && !fatal) return work();
    if (!this.dead) {
      if (this.lastTakesEffect) await work();
      this.dead = true;
      this.onDeath(`${this.lastTakesEffect ? "after" : "before"} ${what}`);
    }
    throw new Error("The process is dead");
  }

  /** Wraps a Prisma client, a transaction, or one of their models. */
  database<T extends object>(client: T): T {
    return new Proxy(client, {
      get: (target, name) => {
        const member: unknown = Reflect.get(target, name);
        if (typeof member === "object" && member) return this.database(member);
        if (typeof member !== "function") return member;
        const method = (member as Call).bind(target);
        if (name === "$transaction") return (work: Call) => this.transaction(method, work);
        return (...input: unknown[]) => this.call("a query", () => method(...input));
      },
    });
  }

  private async transaction(begin: Call, work: Call): Promise<unknown> {
    let fatal = false;
    const result = await begin(async (tx: object) => {
      const value = await work(this.database(tx));
      fatal = this.isFatalEdge();
      if (!this.lastTakesEffect) await this.call("a commit", async () => {}, fatal);
      return value;
    });
    return this.call("a commit", async () => result, fatal);
  }

  /** Commits and gateway calls count as several, because those deaths matter most. */
  isFatalEdge(): boolean {
    return this.callsLeft > 0 && (this.callsLeft -= 5) <= 0;
  }
}

const CHARGES = ["openCheckout", "sendPrompt", "chargeCard"] as const;
export type ChargeCall = (typeof CHARGES)[number];

type OnCharge = (call: ChargeCall, request: ChargeRequest, answer: ChargeAnswer) => void;

function watch(gateway: Gateway, life: Life, onCharge: OnCharge, onCall?: OnCall): Gateway {
  return new Proxy(gateway, {
    get(target, name) {
      const member: unknown = Reflect.get(target, name);
      if (typeof member !== "function" || name === "readWebhook") return member;
      const charge = CHARGES.find((each) => each === name);
      return (...input: unknown[]) => {
        const call = async (): Promise<unknown> => {
          await onCall?.(String(name), charge && (input[0] as ChargeRequest));
          const answer = await (member as Call)(...input);
          if (charge) onCharge(charge, input[0] as ChargeRequest, answer as ChargeAnswer);
          return answer;
        };
        return life.call("a gateway call", call, life.isFatalEdge());
      };
    },
  });
}

function watchSigner(signer: TaxSigner, life: Life): TaxSigner {
  const call = <T>(work: () => Promise<T>): Promise<T> =>
    life.call("a call to DigiTax", work, life.isFatalEdge());
  return {
    submit: (...input) => call(() => signer.submit(...input)),
    read: (...input) => call(() => signer.read(...input)),
    find: (...input) => call(() => signer.find(...input)),
  };
}

/**
 * Runs work as a process that may be killed: from a seeded call on, its database and gateways only
 * throw. Any error that neither a death nor a refusal explains is a breach.
 */
export async function inProcess<T>(
  world: World,
  random: Random,
  { calls, onCall, unattended, impatient }: ProcessOptions,
  work: (ctx: Context) => Promise<T>,
): Promise<Ending<T | Refusal>> {
  const { ctx } = world.bed;
  const mortal = random.chance(DEATH_RATE) && !world.calm && calls < Infinity;
  const life = new Life(mortal ? random.between(1, calls) : Infinity, random.chance(0.5), (where) =>
    world.tally.add(`killed ${where}`),
  );
  const onCharge: OnCharge = (call, request, answer) => {
    if (unattended && call === "openCheckout") return;
    world.tally.add(`charge answered ${answer.outcome}`);
    awaitPayer(world, random.fork("payer"), call, request, answer);
  };
  const real = impatient
    ? createGateways({ ...ctx.settings, gatewayTimeoutMs: IMPATIENT_MS })
    : ctx.gateways;
  const gateways = Object.fromEntries(
    Object.entries(real).map(([id, gateway]) => [id, watch(gateway, life, onCharge, onCall)]),
  );
  const taxSigner = ctx.taxSigner && watchSigner(ctx.taxSigner, life);

  try {
    const value = await work({
      ...ctx,
      gateways,
      taxSigner,
      db: mortal ? life.database(ctx.db) : ctx.db,
    });
    if (!life.dead) return { died: false, value };
  } catch (error) {
    if (!life.dead && error instanceof Refusal) return { died: false, value: error };
    if (!life.dead && !GATEWAY_FAILED.test((error as Error).message)) {
      world.breach("Nothing fails unless it is killed", String((error as Error).stack));
    }
  }
  if (life.dead) world.bed.advance(RESTART_MS);
  return { died: true };
}
