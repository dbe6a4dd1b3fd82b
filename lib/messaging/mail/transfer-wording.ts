import type { PayTo } from "@/lib/contract/transfers";
import type { Notice, UpcomingRenewal } from "@/lib/platform/queue/notices";
import { standingOrderFor } from "@/lib/pricing/standing-order";
import type { Audience } from "./audience";
import type { Document } from "./document";
import type { Letter } from "./letter";
import { signatureNote } from "./tax-letters";

type ReadDocument = (id: string) => Promise<Document>;

function whereToPay({ shortCode, accountNumber, bankDetails }: PayTo): string {
  const bank = bankDetails?.split("\n").join(", ");
  const ways = [
    shortCode && `M-Pesa Paybill ${shortCode}, account number ${accountNumber}`,
    bank && `bank transfer to ${bank}, with ${accountNumber} as the reference`,
  ];
  return `You can pay by ${ways.filter(Boolean).join("; or by ")}.`;
}

function standingOrder(to: Audience, renewal: UpcomingRenewal | null): string[] {
  const order = renewal && standingOrderFor(renewal, new Date(renewal.dueAt));
  if (!order || !to.transfers?.shortCode) return [];
  const what = `${to.money(order.amount)} ${order.when}`;
  return [
    to.transfers.usual
      ? `If you pay by standing order, it should send ${what}.`
      : `To pay with no prompt and no PIN from now on, dial *334# or open the M-PESA app, and set up a Ratiba standing order to that Paybill and account for ${what}.`,
  ];
}

function paragraphsFor(to: Audience, notice: Notice): string[] {
  if (!to.transfers) return [];
  const { usual } = to.transfers;
  const ifUsual = (paragraphs: string[]): string[] => (usual ? paragraphs : []);
  switch (notice.kind) {
    case "renewal_reminder":
    case "renewal_unpaid":
      return [whereToPay(to.transfers), ...standingOrder(to, notice.renewal)];
    case "suspended":
      return [whereToPay(to.transfers)];
    case "renewal_ahead":
      return ifUsual([whereToPay(to.transfers), ...standingOrder(to, notice.renewal)]);
    case "receipt":
    case "resumed":
      return ifUsual(to.overdue ? [] : standingOrder(to, to.next));
    case "price_moved":
      return ifUsual([
        `If you pay by standing order, it must send ${to.money(notice.newPrice)}, less any coupon, from the payment for ${to.day(notice.firstAt)} on. Only you can change it.`,
      ]);
    case "cancellation_scheduled":
    case "ended":
      return ifUsual([
        "If you pay by standing order, please stop it: we cannot. Anything more that it sends is kept as your credit.",
      ]);
    default:
      return [];
  }
}

/** A transfer's receipt that must say what is still due, as the books stand when it goes. */
async function shortfall(
  to: Audience,
  notice: Notice,
  letter: Letter,
  read: ReadDocument,
): Promise<Letter | null> {
  if (notice.kind !== "receipt" || !notice.partPayment || !to.transfers) return null;
  const { order } = to.transfers;
  const due = order?.amountDue ?? (to.overdue ? to.next?.amountDue : 0);
  if (!due) return null;
  const amount = to.money(due);
  const what = order?.description ?? "the unpaid bill";
  return {
    ...letter,
    subject: `${letter.subject} received, ${amount} still due`,
    heading: `Thank you. ${amount} is still due`,
    paragraphs: [
      ...letter.paragraphs.slice(0, 1),
      `It is kept as credit towards ${what}, which is paid as soon as the other ${amount} comes.`,
      whereToPay(to.transfers),
      ...signatureNote(await read(notice.invoiceId)),
    ],
  };
}

/** Adds what a payer who pushes money, or could, needs to know. */
export async function withTransferWording(
  to: Audience,
  notice: Notice,
  letter: Letter,
  read: ReadDocument,
): Promise<Letter> {
  const paragraphs = [...letter.paragraphs, ...paragraphsFor(to, notice)];
  return (await shortfall(to, notice, letter, read)) ?? { ...letter, paragraphs };
}
