import { useMutation } from "@tanstack/react-query";
import { type ReactNode, type SubmitEvent, useEffect, useRef, useState } from "react";
import { useAnnounce } from "@/components/ui/announcer";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import type { SellerCatalog } from "@/lib/contract/catalog";
import type { Currency } from "@/lib/pricing/money";
import { operatorApi, useRefresh } from "../parts/use-operator";
import { type Draft, draftOf, requestOf } from "./draft";
import { PlanFields } from "./plan-fields";
import { PriceTable } from "./price-table";
import { TierFields } from "./tier-fields";

interface EditorProps {
  currency: Currency;
  saved: SellerCatalog;
  version: string;
  onClose(): void;
}

export function CatalogEditor({ currency, saved, version, onClose }: EditorProps): ReactNode {
  const [draft, setDraft] = useState(() => draftOf(saved));
  const [reason, setReason] = useState("");
  const form = useRef<HTMLFormElement>(null);
  const refresh = useRefresh();
  const announce = useAnnounce();
  const { mutate, reset, isPending, error } = useMutation({
    mutationFn: (body: object) => operatorApi(`/catalog/${currency}`, { method: "PUT", body }),
    async onSuccess() {
      await refresh();
      announce("The catalog is saved.");
      onClose();
    },
    // So that the other save is on show once this one is discarded.
    onError: ({ code }) => void (code === "catalog_changed" && refresh()),
  });
  useEffect(() => form.current?.focus({ preventScroll: true }), []);
  useEffect(() => {
    form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [error]);

  function change(part: Partial<Draft>): void {
    const next = { ...draft, ...part };
    // Errors name rows by their place.
    if (next.tiers.length < draft.tiers.length || next.plans.length < draft.plans.length) reset();
    setDraft(next);
  }
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    if (!isPending) mutate({ ...requestOf(draft), version, reason });
  }

  const errors = error?.details ?? {};
  const atFields = Object.keys(errors).length > 0 && "Correct the marked fields.";
  const fields = { currency, draft, errors, onChange: change };
  return (
    <form
      ref={form}
      tabIndex={-1}
      noValidate
      onSubmit={submit}
      className="space-y-4 outline-none sm:space-y-6"
    >
      <TierFields {...fields} />
      <PlanFields {...fields} />
      <Card title="Prices after saving" description="A seat a month, with VAT.">
        <PriceTable currency={currency} draft={draft} saved={saved} />
      </Card>
      <Card title="Who this affects">
        <ul className="list-disc space-y-1.5 pl-5 text-sm">
          <li>New customers see these prices at once, and so does the pricing page.</li>
          <li>
            Subscribers go on renewing at the price that they were sold at, and are not mailed. You
            can move them to the new price after saving.
          </li>
          <li>A subscriber who adds seats, or changes plan, cycle or tier, pays the new price.</li>
          <li>A payment that has begun keeps its price.</li>
        </ul>
        <div className="mt-5 space-y-4">
          <Field
            label="Why"
            hint="Kept in the log, with your name."
            autoComplete="off"
            value={reason}
            error={errors.reason}
            onChange={(event) => setReason(event.target.value)}
          />
          {error && (
            <Notice tone="bad" title="The catalog was not saved">
              {errors.plans ?? errors.tiers ?? (atFields || error.message)}
            </Notice>
          )}
          <div className="flex justify-end gap-3 max-sm:*:grow">
            <Button onClick={onClose}>Discard</Button>
            <Button type="submit" variant="primary" busy={isPending}>
              Save catalog
            </Button>
          </div>
        </div>
      </Card>
    </form>
  );
}
