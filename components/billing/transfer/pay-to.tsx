import type { ReactNode } from "react";
import { formatFor } from "@/components/format";
import { Facts } from "@/components/ui/figures";
import type { PayTo } from "@/lib/contract/transfers";
import { toMajor } from "@/lib/pricing/money";
import { PAYBILL_LIMIT } from "@/lib/pricing/standing-order";

const LIMIT = toMajor(PAYBILL_LIMIT);

export const transferLabel = ({ shortCode, bankDetails }: PayTo): string =>
  shortCode ? (bankDetails ? "Paybill or bank" : "Paybill") : "Bank transfer";

const figure = (digits: string | null): ReactNode =>
  digits && <strong className="text-base tracking-wide tabular-nums select-all">{digits}</strong>;

interface PayToProps {
  to: PayTo;
  /** What is to be sent, if that is known. */
  amount?: number;
  sandboxUrl: string | null;
}

/** The numbers that a payer types into M-Pesa, or gives to their bank. */
export function PayToDetails({ to, amount = 0, sandboxUrl }: PayToProps): ReactNode {
  const { shortCode, accountNumber, bankDetails } = to;
  const query = `account=${accountNumber}&amount=${amount || ""}`;
  return (
    <div className="space-y-2">
      <Facts
        className="rounded-xl bg-sunken p-4"
        rows={[
          ["Paybill", figure(shortCode)],
          ["Account number", figure(accountNumber)],
          ["Bank", bankDetails],
        ]}
      />
      <p className="text-sm text-muted">
        {shortCode && "In M-Pesa, choose Lipa na M-Pesa, then Pay Bill. "}
        {shortCode &&
          amount > LIMIT &&
          `It sends up to ${formatFor("KES").money(LIMIT)} at once, so pay in parts. `}
        {bankDetails && "At the bank, give the account number as the reference."}
      </p>
      {sandboxUrl && shortCode && (
        <a
          href={`${sandboxUrl}/phone?${query}`}
          target="_blank"
          className="link block py-1 text-sm"
        >
          Send it in the sandbox
        </a>
      )}
    </div>
  );
}
