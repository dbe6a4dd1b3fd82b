import { type Account, createAccount } from "./core/account";
import { Clock } from "./core/clock";
import { Faults } from "./core/faults";
import { type Settings, defaultSettings } from "./core/settings";
import { type Journal, Table } from "./core/store";
import { Traffic } from "./core/traffic";
import { Webhooks } from "./core/webhooks";
import type { TaxItem, TaxSale } from "./digitax/records";
import { newPaybill, type Paybill, type PaybillPayment } from "./daraja/records";
import { Inbox } from "./mail/inbox";
import type { MayaPayment } from "./maya/records";
import { mayaSender } from "./maya/sender";
import type { Authorization, Dispute, Refund, Transaction } from "./paystack/records";
import { paystackSender } from "./paystack/sender";

/** Everything that one sandbox knows. Only the tables outlive a restart. */
export interface World {
  url: string;
  account: Account;
  /** The KRA PIN of the business at DigiTax. */
  sellerPin: string;
  clock: Clock;
  settings: Settings;
  faults: Faults;
  traffic: Traffic;
  webhooks: Webhooks;
  inbox: Inbox;
  accounts: Table<Account>;
  paybill: Paybill;
  paybills: Table<Paybill>;
  paybillPayments: Table<PaybillPayment>;
  transactions: Table<Transaction, "id" | "accessCode" | "email" | "kind">;
  authorizations: Table<Authorization, "email">;
  refunds: Table<Refund, "reference">;
  disputes: Table<Dispute, "reference">;
  mayaPayments: Table<MayaPayment, "reference" | "email">;
  taxItems: Table<TaxItem>;
  taxSales: Table<TaxSale, "number" | "originalId">;
}

export async function createWorld(
  journal: Journal,
  options: { appUrl?: string; now?: () => Date; sellerPin?: string },
): Promise<World> {
  const accounts = new Table<Account>(journal, "accounts", "name");
  const account = accounts.get("merchant") ?? accounts.save(await createAccount());
  const paybills = new Table<Paybill>(journal, "paybills", "name");
  const settings = { ...defaultSettings, appUrl: options.appUrl ?? null };
  const shared = { settings, clock: new Clock(options.now), faults: new Faults() };
  const senders = { paystack: paystackSender(account, settings), maya: mayaSender(account) };
  return {
    ...shared,
    url: "",
    account,
    sellerPin: options.sellerPin ?? "P000000000S",
    accounts,
    paybill: paybills.get("paybill") ?? paybills.save(newPaybill()),
    paybills,
    paybillPayments: new Table(journal, "paybillPayments", "receipt"),
    traffic: new Traffic(),
    webhooks: new Webhooks(senders, shared),
    inbox: new Inbox(shared.clock),
    transactions: new Table(journal, "transactions", "reference", [
      "id",
      "accessCode",
      "email",
      "kind",
    ]),
    authorizations: new Table(journal, "authorizations", "code", ["email"]),
    refunds: new Table(journal, "refunds", "id", ["reference"]),
    disputes: new Table(journal, "disputes", "id", ["reference"]),
    mayaPayments: new Table(journal, "mayaPayments", "id", ["reference", "email"]),
    taxItems: new Table(journal, "taxItems", "id"),
    taxSales: new Table(journal, "taxSales", "id", ["number", "originalId"]),
  };
}
