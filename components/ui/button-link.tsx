import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";
import { buttonClass, type Look } from "./button";

/** Apart from `Button`, so that a page with no links does not load the script for them. */
export function ButtonLink(props: ComponentProps<typeof Link> & Look): ReactNode {
  const { variant, size, className, ...rest } = props;
  return <Link prefetch={false} {...rest} className={buttonClass({ variant, size, className })} />;
}
