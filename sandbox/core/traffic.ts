import type { Service, Operation, Subject } from "./operations";
import { Recent } from "./recent";
import type { Json } from "./values";

export interface Call extends Subject {
  gateway: Service;
  operation: Operation;
  at: string;
  path: string;
  body: Json;
  fault?: string;
  /** Null while the call is open, and when it got no reply. */
  status: number | null;
}

export interface RateLimit {
  /** Calls that share a bucket share the limit. */
  bucket: string;
  limit: number;
  windowMs: number;
}

export interface Allowance {
  allowed: boolean;
  limit: number;
  remaining: number;
  resetSeconds: number;
}

/** The calls received: the latest in full, all of them in counts and rate-limit windows. */
export class Traffic {
  readonly calls = new Recent<Call>(20_000);
  readonly counts: Partial<Record<Operation, number>> = {};
  throttled = 0;
  private readonly windows = new Map<string, { endsAt: number; used: number }>();

  record(call: Call): Call {
    this.calls.add(call);
    this.counts[call.operation] = (this.counts[call.operation] ?? 0) + 1;
    return call;
  }

  admit({ bucket, limit, windowMs }: RateLimit, now: number): Allowance {
    let window = this.windows.get(bucket);
    if (!window || now >= window.endsAt || now < window.endsAt - windowMs) {
      window = { endsAt: now + windowMs, used: 0 };
      this.windows.set(bucket, window);
    }
    const allowed = window.used < limit;
    if (allowed) window.used++;
    else this.throttled++;
    const resetSeconds = Math.ceil((window.endsAt - now) / 1000);
    return { allowed, limit, remaining: Math.max(0, limit - window.used), resetSeconds };
  }
}
