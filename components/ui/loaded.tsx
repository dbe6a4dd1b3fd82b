import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "./button";
import { Notice } from "./notice";
import { Skeleton } from "./skeleton";

interface LoadedProps<Reply> {
  query: UseQueryResult<Reply>;
  /** What is being loaded: "payments". */
  label: string;
  children(reply: Reply): ReactNode;
}

/** A query's loading and error states. The last data stays through a failed reload: it may hold an open form. */
export function Loaded<Reply>({ query, label, children }: LoadedProps<Reply>): ReactNode {
  const { data, error, isFetching, isPlaceholderData, refetch } = query;
  const retry = (
    <Button size="small" busy={isFetching} onClick={() => refetch()}>
      Try again
    </Button>
  );
  return (
    <div
      aria-busy={isPlaceholderData}
      className="min-w-0 space-y-4 aria-busy:animate-pulse sm:space-y-6"
    >
      {error && (
        <Notice tone="bad" title={`The ${label} could not be loaded`} action={retry}>
          {error.message}
        </Notice>
      )}
      {data === undefined ? !error && <Skeleton label={`Loading ${label}`} /> : children(data)}
    </div>
  );
}
