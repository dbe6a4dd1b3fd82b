import type { ReactNode } from "react";
import { cx } from "./cx";
import { Icon, type IconName } from "./icon";
import { type Tone, TONES } from "./tone";

const ICONS: Record<Tone, IconName> = {
  neutral: "info",
  info: "info",
  good: "check",
  warn: "alert",
  bad: "alert",
};

interface NoticeProps {
  tone?: Tone;
  title?: string;
  /** The one thing to do about it. */
  action?: ReactNode;
  className?: string;
  children?: ReactNode;
}

/** Screen readers announce it: at once when it is `bad`, else politely. */
export function Notice(props: NoticeProps): ReactNode {
  const { tone = "info", title, action, className, children } = props;
  return (
    <div
      role={tone === "bad" ? "alert" : "status"}
      className={cx("flex gap-3 rounded-xl p-3.5 text-sm", TONES[tone], className)}
    >
      <Icon name={ICONS[tone]} />
      <div className="flex min-w-0 flex-1 flex-wrap items-center justify-between gap-x-6 gap-y-3">
        <div className="min-w-0 flex-1 basis-72">
          {title && <p className="font-semibold">{title}</p>}
          {children && <div className={cx("text-ink", title && "mt-0.5")}>{children}</div>}
        </div>
        {action}
      </div>
    </div>
  );
}
