import { runWorker } from "@/lib/jobs/runner";
import { createTasks, CRON } from "@/lib/jobs/tasks";
import { shareGatewayLatency } from "@/lib/reports/metrics/gateway-latency";
import { createContext } from "@/lib/runtime";
import { stopRequested } from "./processes";
import { drain, keepHeapSmall, leaveWasmUnoptimized, reportReady } from "./server-process";
import { loadVariables, withServices } from "./services";

export async function worker(): Promise<void> {
  const stop = stopRequested();
  keepHeapSmall();
  leaveWasmUnoptimized();
  await withServices(loadVariables(), "server", async (settings) => {
    const ctx = createContext(settings);
    const stopSharing = shareGatewayLatency(ctx);
    const stopping = new AbortController();
    const running = runWorker(ctx, { tasks: createTasks(ctx), cron: CRON }, stopping.signal);
    reportReady();
    await Promise.race([stop, running]);
    stopping.abort();
    await drain(
      running.then(stopSharing).then(() => ctx.close()),
      settings,
      ctx.log,
    );
  });
}
