import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { apiData } from "@/components/api";
import { Button, buttonClass } from "@/components/ui/button";
import { Copyable } from "@/components/ui/copyable";
import { Dialog, DialogActions } from "@/components/ui/dialog";
import { Icon } from "@/components/ui/icon";
import { Notice } from "@/components/ui/notice";
import { Skeleton } from "@/components/ui/skeleton";
import type { PayLinkView } from "@/lib/contract/bills";
import { type Command, useBilling, useCommand } from "../context";

const PATH = "/v1/billing/pay-links";

const REVOKE: Command = {
  method: "DELETE",
  path: PATH,
  done: "The pay links are turned off. Nobody can pay with them now.",
};

export function ShareDialog(): ReactNode {
  const { organizationId, organizationName, seller, date, close } = useBilling();
  const { data: link, error } = useQuery({
    queryKey: [PATH, organizationId],
    queryFn: () => apiData<PayLinkView>(PATH, { method: "POST", organizationId }),
    staleTime: Infinity,
    gcTime: 0,
  });
  const revoke = useCommand("dialog");
  // No amount: credit can change it before the message is read.
  const text = `Please pay the ${seller.name} renewal for ${organizationName}: ${link?.url}`;
  const problem = revoke.error ?? error;

  return (
    <Dialog title="Ask someone else to pay" onClose={close}>
      <div className="space-y-4">
        <p>
          Anyone with this link can pay the renewal, without signing in. They see that bill and your
          organization’s name, and nothing else.
        </p>
        {!link && !error && <Skeleton label="Making the link" rows={2} />}
        {link && (
          <>
            <Copyable name="link" text={link.url} />
            <p className="text-sm text-muted">
              It works until {date(link.expiresAt)}, or until the renewal is paid.
            </p>
          </>
        )}
        <div className="flex items-center justify-between gap-3 border-t border-line pt-4">
          <p className="text-sm text-muted">
            Sent it to the wrong person? This stops every link, those in our mails too.
          </p>
          <Button
            size="small"
            className="shrink-0"
            busy={revoke.isPending}
            onClick={() => revoke.mutate(REVOKE)}
          >
            Turn off links
          </Button>
        </div>
        {problem && <Notice tone="bad">{problem.message}</Notice>}
      </div>
      {link && (
        <DialogActions>
          <a
            href={`https://wa.me/?text=${encodeURIComponent(text)}`}
            target="_blank"
            rel="noreferrer"
            className={buttonClass({ variant: "primary" })}
          >
            Share on WhatsApp <Icon name="external" className="size-4" />
          </a>
        </DialogActions>
      )}
    </Dialog>
  );
}
