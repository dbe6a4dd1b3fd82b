import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Labelled } from "@/components/ui/field";
import type { CouponEntry } from "./use-quote";

/** Behind a tap, so that those without a code are not sent looking for one. */
export function CouponField({ coupon }: { coupon: CouponEntry }): ReactNode {
  const { typed, applied, untried, problem, checking } = coupon;
  const [tapped, setTapped] = useState(false);
  if (!tapped && !typed && !applied) {
    return (
      <button type="button" className="link block py-1 text-sm" onClick={() => setTapped(true)}>
        Have a coupon?
      </button>
    );
  }
  const inUse = applied !== undefined && !untried;
  function remove(): void {
    setTapped(true);
    coupon.remove();
  }
  return (
    <Labelled label="Coupon code" error={problem} hint={inUse && "The coupon is applied."}>
      {(control) => (
        <div className="flex gap-2">
          <input
            {...control}
            autoFocus={tapped}
            autoComplete="off"
            autoCapitalize="characters"
            spellCheck={false}
            maxLength={100}
            readOnly={inUse}
            value={typed}
            onChange={(event) => coupon.setTyped(event.target.value)}
            onKeyDown={(event) => {
              if (event.key !== "Enter") return;
              // Enter would otherwise pay.
              event.preventDefault();
              coupon.apply();
            }}
          />
          <Button className="shrink-0" busy={checking} onClick={inUse ? remove : coupon.apply}>
            {inUse ? "Remove" : "Apply"}
          </Button>
        </div>
      )}
    </Labelled>
  );
}
