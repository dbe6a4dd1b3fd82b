import { createHash, randomInt } from "node:crypto";
import type { World } from "../world";
import { darajaKeys, nairobi, type PaybillPayment } from "./records";

const PHONE = "254708374149";
const CONFIRMATION_LIMIT_MS = 8000;

const TYPES = {
  person: "Pay Bill",
  hashed: "Pay Bill",
  business: "Organization To Organization Transfer",
  standing_order: "Standing Order Pay Bill",
};

const newReceipt = (): string =>
  `Z${Array.from({ length: 9 }, () => randomInt(36).toString(36)).join("")}`.toUpperCase();

/** The body that Safaricom posts. A business has no phone, and its name is not split. */
export function confirmationOf(payment: PaybillPayment): Record<string, string> {
  const { payer, name } = payment;
  const [first = "", ...others] = name.split(" ");
  const phone =
    payer === "hashed"
      ? createHash("sha256").update(PHONE).digest("hex")
      : `${PHONE.slice(0, 4)} ***** ${PHONE.slice(-3)}`;
  return {
    TransactionType: TYPES[payer],
    TransID: payment.receipt,
    TransTime: nairobi(payment.paidAt).replace(/\D/g, ""),
    TransAmount: (payment.amount / 100).toFixed(2),
    BusinessShortCode: payment.shortCode,
    BillRefNumber: payment.account,
    InvoiceNumber: payer === "business" ? "OK" : "",
    OrgAccountBalance: "",
    ThirdPartyTransID: "",
    ...(payer === "business"
      ? { MSISDN: "", FirstName: name }
      : { MSISDN: phone, FirstName: first, MiddleName: "", LastName: others.join(" ") }),
  };
}

/** Sent once. Whatever becomes of it, Safaricom does not send it again. */
async function confirm(world: World, payment: PaybillPayment): Promise<void> {
  const { appUrl } = world.settings;
  if (!appUrl) return;
  const usual = new URL(
    `/v1/webhooks/paybill/${darajaKeys(world.account).callback}/confirmation`,
    appUrl,
  );
  const reply = await fetch(world.paybill.confirmationUrl ?? usual, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(confirmationOf(payment)),
    redirect: "manual",
    signal: AbortSignal.timeout(CONFIRMATION_LIMIT_MS),
  }).catch(() => null);
  await reply?.body?.cancel();
  world.paybillPayments.save(payment, { confirmationStatus: reply?.status ?? null });
}

type Order = Pick<PaybillPayment, "account" | "amount" | "payer" | "name"> & { receipt?: string };

export async function payBill(
  world: World,
  order: Order,
  confirms = true,
): Promise<PaybillPayment> {
  const payment = world.paybillPayments.save({
    ...order,
    receipt: order.receipt ?? newReceipt(),
    shortCode: world.paybill.shortCode,
    paidAt: Math.floor(world.clock.now() / 1000) * 1000,
    confirmationStatus: null,
  });
  if (confirms) await confirm(world, payment);
  return payment;
}
