import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { Toast } from "@/components/ui/toast";
import type { Task } from "./task";

/** Fetches the dialogs' code when the first one opens. If that fails, the page stays as it is. */
export function LazyTaskDialog({ task }: { task: Task }): ReactNode {
  const { data: loaded, isFetching } = useQuery({
    queryKey: ["task-dialog"],
    queryFn: () => import("./task-dialog"),
    staleTime: Infinity,
    gcTime: Infinity,
    structuralSharing: false,
  });
  if (loaded) return <loaded.TaskDialog task={task} />;
  if (isFetching) return <Toast message="Opening…" />;
  const reload = (
    <Button size="small" onClick={() => location.reload()}>
      Reload
    </Button>
  );
  return (
    <div className="fixed inset-x-4 bottom-4 z-30 mx-auto max-w-md rounded-xl bg-page shadow-xl">
      <Notice tone="warn" title="That could not be opened" action={reload}>
        It opens when your connection is back. If you are online, reload the page.
      </Notice>
    </div>
  );
}
