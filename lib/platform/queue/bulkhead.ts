import { addMs, later } from "@/lib/pricing/calendar";
import type { Settings } from "../settings";

const SHARE_OF_WORKER = 1 / 4;
const PATIENCE_MS = 500;
const PUT_OFF_MS = 1_000;
/** Jobs that were put off come back spaced out, so that a long backlog does not spin. */
const SPACING_MS = 10;

export const bulkheadWidth = ({ workerConcurrency }: Settings): number =>
  Math.ceil(workerConcurrency * SHARE_OF_WORKER);

/**
 * The calls to one outside server. They get a share of the worker's slots, and a single slot while
 * the server is failing, so that one which hangs cannot keep payments waiting.
 */
export class Bulkhead {
  private readonly calls = new Set<{ startedAt: number }>();
  private readonly waiting = new Set<() => void>();
  private failing = false;
  private lastPutOff = new Date(0);

  constructor(private readonly width: number) {}

  /** Runs `call`, or gives the time to come back at when there is no room. */
  async run<T>(now: Date, call: () => Promise<T>): Promise<T | Date> {
    const slot = await this.enter();
    if (!slot) {
      this.lastPutOff = later(addMs(now, PUT_OFF_MS), addMs(this.lastPutOff, SPACING_MS));
      return this.lastPutOff;
    }
    try {
      const result = await call();
      this.failing = false;
      return result;
    } catch (error) {
      this.failing = true;
      throw error;
    } finally {
      this.calls.delete(slot);
      for (const admit of this.waiting) if (this.hasRoom()) admit();
    }
  }

  private hasRoom(): boolean {
    return this.calls.size < (this.failing ? 1 : this.width);
  }

  private take(): { startedAt: number } {
    const slot = { startedAt: performance.now() };
    this.calls.add(slot);
    return slot;
  }

  /** Waits briefly for a slot, and not at all behind calls that are all overdue. */
  private async enter(): Promise<{ startedAt: number } | null> {
    if (this.hasRoom()) return this.take();
    const newest = Math.max(...[...this.calls].map(({ startedAt }) => startedAt));
    if (performance.now() - newest > PATIENCE_MS) return null;
    return new Promise((resolve) => {
      const leave = (slot: { startedAt: number } | null): void => {
        clearTimeout(timer);
        this.waiting.delete(admit);
        resolve(slot);
      };
      const admit = (): void => leave(this.take());
      const timer = setTimeout(leave, PATIENCE_MS, null);
      this.waiting.add(admit);
    });
  }
}
