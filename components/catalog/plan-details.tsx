import type { ReactNode } from "react";
import { Icon } from "@/components/ui/icon";

/** What the seller has written about a plan, if anything. */
export function PlanDetails(props: { description: string; features: string[] }): ReactNode {
  const { description, features } = props;
  if (!description && features.length === 0) return null;
  return (
    <div className="@container space-y-2 text-sm">
      {description && <p className="text-muted">{description}</p>}
      {features.length > 0 && (
        <ul className="grid grid-cols-1 gap-x-6 gap-y-1.5 @lg:grid-cols-2">
          {features.map((feature, index) => (
            <li key={index} className="flex gap-2">
              <Icon name="check" className="mt-0.5 size-4 text-good" />
              <span className="min-w-0">{feature}</span>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
