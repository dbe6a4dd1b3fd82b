import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button-link";
import { Icon } from "@/components/ui/icon";

interface ConsolePageProps {
  title: string;
  description?: ReactNode;
  /** Sits opposite the title. */
  action?: ReactNode;
  /** The page above this one. */
  back?: string;
  children?: ReactNode;
}

export function ConsolePage(props: ConsolePageProps): ReactNode {
  const { title, description, action, back, children } = props;
  return (
    <div className="space-y-4 sm:space-y-6">
      <div>
        {back && (
          <ButtonLink href={back} variant="quiet" size="small" className="-mt-3 -ml-4 gap-1!">
            <Icon name="back" className="size-4" /> Back
          </ButtonLink>
        )}
        <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-2">
          <h1 className="min-w-0 text-2xl font-semibold tracking-tight">{title}</h1>
          {action && <div className="flex flex-wrap items-center gap-2">{action}</div>}
        </div>
        {description && <p className="mt-1 max-w-3xl text-muted">{description}</p>}
      </div>
      {children}
    </div>
  );
}
