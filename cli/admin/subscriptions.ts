import type { Command } from "commander";
import { cancelSubscription } from "@/lib/billing/subscriptions/cancel";
import { holdOrganization, releaseOrganization } from "@/lib/billing/subscriptions/hold";
import { grantTrial } from "@/lib/billing/subscriptions/trial";
import { asOperator, type Caller, type Context } from "@/lib/context";
import { oneOf, planField, seatsField, wholeNumber } from "@/lib/contract/fields";
import { type Cycle, CYCLES, type Plan } from "@/lib/pricing/catalog";
import { ORGANIZATION, parsedBy } from "./arguments";
import type { Run } from "./run";
import { describeStanding } from "./standing";

type Change = (ctx: Context, caller: Caller) => Promise<unknown>;

interface TrialOptions {
  plan?: Plan;
  seats: number;
  cycle: Cycle;
  days: number;
}

export function register(program: Command, run: Run): void {
  const changeAndReport = (organizationId: string, change: Change): Promise<void> =>
    run(async (ctx) => {
      await change(ctx, asOperator(organizationId));
      return describeStanding(ctx, organizationId);
    });

  program
    .command("trial")
    .description("start a trial, or replace the running one; its end is a renewal on its terms")
    .argument(...ORGANIZATION)
    .option("--plan <plan>", "its key in the catalog (default: the cheapest)", parsedBy(planField))
    .option("--seats <count>", "how many", parsedBy(seatsField), 1)
    .option("--cycle <cycle>", CYCLES.join(" or "), parsedBy(oneOf(CYCLES)), "monthly")
    .option("--days <count>", "its length from now", parsedBy(wholeNumber(1, 365)), 14)
    .action((id: string, { days, ...terms }: TrialOptions) =>
      changeAndReport(id, (ctx, caller) => grantTrial(ctx, caller, terms, days)),
    );

  program
    .command("cancel")
    .description("cancel a subscription for its payer, as their own Cancel does")
    .argument(...ORGANIZATION)
    .action((id: string) => changeAndReport(id, cancelSubscription));

  program
    .command("suspend")
    .description("remove an organization's access, pause its renewals and refuse its purchases")
    .argument(...ORGANIZATION)
    .action((id: string) => changeAndReport(id, holdOrganization));

  program
    .command("unsuspend")
    .description("lift your suspension; a renewal that fell due meanwhile is due now")
    .argument(...ORGANIZATION)
    .action((id: string) => changeAndReport(id, releaseOrganization));
}
