import type { ReactNode } from "react";
import { Icon } from "@/components/ui/icon";
import { listPrice, type Terms } from "@/lib/pricing/catalog";
import { toMajor } from "@/lib/pricing/money";
import { useBilling } from "../context";

interface WaysProps {
  terms: Terms;
  due: number;
  onSchedule(): void;
}

/** Only a saved card can be charged the difference. These work without one. */
export function WaysWithoutCard({ terms, due, onSchedule }: WaysProps): ReactNode {
  const { subscription, mpesaCap, money, open } = useBilling();
  const price = money(toMajor(listPrice(subscription.currency, terms)));
  return (
    <div className="space-y-2">
      <h3 className="text-sm font-medium">Ways to make this change</h3>
      {subscription.currency === "PHP" && (
        <p className="text-sm text-muted">Maya cannot take the {money(due)} difference alone.</p>
      )}
      {mpesaCap !== null && (
        <Way
          title={`Top up ${money(due)} by M-Pesa`}
          onClick={() =>
            open({ kind: "top_up", amount: Math.min(Math.ceil(due), mpesaCap), forChange: terms })
          }
        >
          Then confirm here, and credit pays.
          {due > mpesaCap && ` It takes ${money(mpesaCap)} at a time.`}
        </Way>
      )}
      <Way
        title="Start a new period"
        onClick={() => open({ kind: "purchase", terms, back: { kind: "change", terms } })}
      >
        Pay {price} now. The unused {money(subscription.unusedValue)} goes to credit.
      </Way>
      <Way title="Wait for the period’s end" onClick={onSchedule}>
        Nothing to pay today.
      </Way>
    </div>
  );
}

function Way(props: { title: string; onClick(): void; children: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      onClick={props.onClick}
      className="flex w-full items-center gap-3 rounded-xl border border-edge/50 px-3 py-2 text-left hover:bg-sunken"
    >
      <span className="min-w-0 flex-1">
        <span className="block font-medium text-brand">{props.title}</span>{" "}
        <span className="block text-sm text-muted">{props.children}</span>
      </span>
      <Icon name="forward" className="size-5 text-muted" />
    </button>
  );
}
