"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useEffect, useRef } from "react";
import { ApiError } from "@/components/api";
import { Button } from "@/components/ui/button";
import { ButtonLink } from "@/components/ui/button-link";
import { Labelled } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import { useReady } from "@/components/ui/use-ready";
import type { StatementResult } from "@/lib/contract/operator/transfers";
import { operatorApi, useRefresh } from "../parts/use-operator";
import { NewPayments, StatementFigures } from "./statement-summary";

const FILE_BUTTON =
  "file:mr-3 file:rounded-lg file:bg-sunken file:px-3 file:py-1 file:text-sm file:font-semibold";

async function send(file: Blob, dryRun: boolean): Promise<StatementResult> {
  const path = `/statements?dryRun=${dryRun}`;
  return (await operatorApi<{ data: StatementResult }>(path, { body: file })).data;
}

function Imported({ unmatched }: StatementResult): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  // The button that had the focus is gone.
  useEffect(() => box.current?.querySelector("a")?.focus(), []);
  const next = (
    <ButtonLink href={`/console/transfers${unmatched ? "" : "?status=all"}`} variant="primary">
      {unmatched ? "Assign unmatched money" : "See transfers"}
    </ButtonLink>
  );
  return (
    <div ref={box}>
      <Notice tone="good" title="The statement is imported" action={next} />
    </div>
  );
}

export function ImportStatement({ limitMb }: { limitMb: number }): ReactNode {
  const refresh = useRefresh();
  const ready = useReady();
  const preview = useMutation({
    async mutationFn(file: File) {
      if (file.size > limitMb * 2 ** 20) {
        throw new ApiError(
          "payload_too_large",
          `The file is over ${limitMb} MB. Export shorter periods.`,
        );
      }
      // A copy, so that what is booked is what was previewed even if the file is saved again.
      const copy = new Blob([await file.arrayBuffer()]);
      return { copy, result: await send(copy, true) };
    },
  });
  const booking = useMutation({
    mutationFn: (copy: Blob) => send(copy, false),
    onSuccess: refresh,
  });
  const result = booking.data ?? preview.data?.result;
  const book = preview.data && (
    <Button
      variant="primary"
      busy={booking.isPending}
      onClick={() => booking.mutate(preview.data.copy)}
    >
      Import
    </Button>
  );
  return (
    <>
      <Labelled
        label="Statement"
        hint={`An .xls, .xlsx or CSV file of up to ${limitMb} MB.`}
        className="max-w-xl"
      >
        {({ className, ...control }) => (
          <input
            {...control}
            type="file"
            className={`${className} ${FILE_BUTTON}`}
            disabled={!ready || booking.isPending}
            // Choosing the same file again, after mending it, must count as a change.
            onClick={({ currentTarget }) => void (currentTarget.value = "")}
            onChange={({ target }) => {
              booking.reset();
              if (target.files?.[0]) preview.mutate(target.files[0]);
              else preview.reset();
            }}
          />
        )}
      </Labelled>
      {preview.isPending && <Skeleton label="Reading the statement" />}
      {preview.error && (
        <Notice tone="bad" title="The file was not imported">
          {preview.error.message}
        </Notice>
      )}
      {result && <StatementFigures result={result} />}
      {booking.error && (
        <Notice tone="bad" title="The import did not finish">
          {booking.error.message} It is safe to import again: no receipt is booked twice.
        </Notice>
      )}
      {booking.data && <Imported {...booking.data} />}
      {result?.dryRun && (
        <>
          <Notice title={`Preview of ${preview.variables?.name}`} action={book}>
            Nothing is booked yet. Importing mails each matched customer a receipt.
          </Notice>
          <NewPayments result={result} />
        </>
      )}
    </>
  );
}
