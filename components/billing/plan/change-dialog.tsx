import { useQuery, type UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, type SubmitEvent, useState } from "react";
import { apiData } from "@/components/api";
import { Button } from "@/components/ui/button";
import { ChoiceRows, ChoiceSwitch, type Option } from "@/components/ui/choice";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { ChangePreview } from "@/lib/contract/change";
import { describeTerms, type Terms } from "@/lib/pricing/catalog";
import { useBilling } from "../context";
import { cardOptions, PayButton, PayError } from "../pay/pay-parts";
import { usePay } from "../pay/use-pay";
import { ChangeSummary } from "./change-summary";
import { WaysWithoutCard } from "./ways-without-card";

type When = "now" | "period_end";

const WHEN_OPTIONS: Option<When>[] = [
  { value: "now", label: "Now" },
  { value: "period_end", label: "At period end" },
];

function usePreview(target: Record<string, string>): UseQueryResult<ChangePreview> {
  const { organizationId } = useBilling();
  const path = `/v1/billing/upgrade/preview?${new URLSearchParams(target)}`;
  return useQuery({
    queryKey: [path, organizationId],
    queryFn: ({ signal }) => apiData<ChangePreview>(path, { organizationId, signal }),
    gcTime: 0,
  });
}

export function ChangeDialog({ terms }: { terms: Terms }): ReactNode {
  const { methods, organizationName, money, open, close } = useBilling();
  const [when, setWhen] = useState<When>("now");
  const [chosenCard, setChosenCard] = useState<string>();
  const target = { newPlan: terms.plan, newSeats: `${terms.seats}`, newCycle: terms.cycle, when };
  const { data, error, isFetching, refetch } = usePreview(target);
  const pay = usePay();

  // A figure that could not be confirmed is not shown, even if it was a moment ago.
  const preview = error ? undefined : data;
  const due = preview?.amountDueToday ?? 0;
  const cards = cardOptions(methods);
  const usable = cards.filter(({ disabled }) => !disabled).map(({ value }) => value);
  const card = usable.find((id) => id === chosenCard) ?? usable[0];
  const scheduled = when === "period_end";

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (!preview || pay.busy) return;
    const body = { ...target, expectedAmount: due, paymentMethodId: due > 0 ? card : undefined };
    const done = scheduled ? "The change is scheduled." : `You are now on ${describeTerms(terms)}.`;
    pay.mutate(
      { path: "/v1/billing/upgrade", body, amount: due, done },
      { onError: ({ code }) => void (code === "amount_changed" && refetch()) },
    );
  }

  const back = (): void => open({ kind: "pick_plan", terms });
  const retry = (
    <Button size="small" busy={isFetching} onClick={() => refetch()}>
      Try again
    </Button>
  );
  return (
    <Dialog title="Review the change" onClose={close}>
      <form onSubmit={submit}>
        <div className="space-y-4">
          <p>
            {organizationName} moves to <strong>{describeTerms(terms)}</strong>.
          </p>
          <ChoiceSwitch legend="When" options={WHEN_OPTIONS} value={when} onChange={setWhen} />
          {!preview && !error && <Skeleton label="Working out the price" rows={5} />}
          {error && (
            <Notice tone="bad" title="The price could not be worked out" action={retry}>
              {error.message}
            </Notice>
          )}
          {preview && <ChangeSummary preview={preview} terms={terms} scheduled={scheduled} />}
          {due > 0 && card && (
            <ChoiceRows legend="Pay with" options={cards} value={card} onChange={setChosenCard} />
          )}
          {pay.error && <PayError error={pay.error} />}
          {due > 0 && (!card || pay.error?.code === "payment_declined") && (
            <WaysWithoutCard terms={terms} due={due} onSchedule={() => setWhen("period_end")} />
          )}
        </div>
        {due > 0 && !card ? (
          <Button variant="quiet" className="mt-3 w-full" onClick={back}>
            Back
          </Button>
        ) : (
          <DialogActions>
            <Button className="grow-0!" onClick={back}>
              Back
            </Button>
            <PayButton className="basis-0" busy={pay.busy} disabled={!preview}>
              {due > 0 ? `Confirm and pay ${money(due)}` : "Confirm change"}
            </PayButton>
          </DialogActions>
        )}
      </form>
    </Dialog>
  );
}
