import { type Command, InvalidArgumentError } from "commander";
import { wholeNumber } from "@/lib/contract/fields";
import { sinceField } from "@/lib/contract/operator/webhooks";
import { type DeliveryFilter, listDeliveries, replay } from "@/lib/messaging/webhooks/deliveries";
import { addEndpoint, listEndpoints, removeEndpoint } from "@/lib/messaging/webhooks/endpoints";
import { parsedBy } from "./arguments";
import { readOnly } from "./log";
import type { Run } from "./run";

// A shell variable that is unset must not widen a replay to everything.
function parseId(typed: string): string {
  if (typed.trim()) return typed.trim();
  throw new InvalidArgumentError("Give an id.");
}

const withFilter = (command: Command): Command =>
  command
    .option("--event <id>", "one event", parseId)
    .option("--since <time>", "events from this day or time on", parsedBy(sinceField))
    .option("--undelivered", "those that an endpoint has not accepted yet")
    .option("--endpoint <id>", "for one endpoint only", parseId);

export function register(program: Command, run: Run): void {
  const webhooks = program.command("webhooks").description("manage outbound webhooks");
  webhooks
    .command("add")
    .description("register an endpoint, and print its signing secret this once")
    .argument("<url>", "where events are posted")
    .action((url: string) => run((ctx) => addEndpoint(ctx, url)));
  readOnly(webhooks.command("list"))
    .description("list the endpoints, and how many events each has not accepted")
    .action(() => run(listEndpoints));
  webhooks
    .command("remove")
    .description("stop sending to an endpoint")
    .argument("<id>", "the endpoint", parseId)
    .action((id: string) => run((ctx) => removeEndpoint(ctx, id).then(() => ({ removed: id }))));
  withFilter(readOnly(webhooks.command("deliveries")))
    .description("list deliveries, newest first, with the result of the last try")
    .option("--limit <count>", "how many", parsedBy(wholeNumber(1, 100_000)), 50)
    .action((options: DeliveryFilter & { limit: number }) =>
      run((ctx) => listDeliveries(ctx, options, options.limit)),
    );
  withFilter(webhooks.command("replay"))
    .description("send events again")
    .action((filter: DeliveryFilter, command: Command) => {
      if (!filter.event && !filter.since && !filter.undelivered) {
        command.error("error: choose what to replay with --event, --since or --undelivered");
      }
      return run(async (ctx) => ({ queued: await replay(ctx, filter) }));
    });
}
