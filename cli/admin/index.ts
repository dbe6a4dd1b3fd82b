import { Command } from "commander";
import * as books from "./books";
import * as identities from "./identities";
import { logging, offerReason } from "./log";
import * as organizations from "./organizations";
import * as paybill from "./paybill";
import * as refund from "./refund";
import * as reports from "./reports";
import * as restore from "./restore";
import * as rotateKey from "./rotate-key";
import { type Run, run } from "./run";
import * as serviceKeys from "./service-keys";
import * as staff from "./staff";
import * as statements from "./statements";
import * as subscriptions from "./subscriptions";
import * as support from "./support";
import * as users from "./users";
import * as webhooks from "./webhooks";

const GROUPS = [
  organizations,
  reports,
  subscriptions,
  support,
  refund,
  statements,
  books,
  paybill,
  users,
  identities,
  webhooks,
  serviceKeys,
  staff,
  rotateKey,
  restore,
];

export function adminProgram(runAction: Run = run): Command {
  const program = new Command("admin")
    .description("The operator's commands. They take the same settings as the server.")
    .showHelpAfterError("Add --help for usage.");
  const logged = logging(program, runAction);
  for (const group of GROUPS) group.register(program, logged);
  offerReason(program);
  return program;
}
