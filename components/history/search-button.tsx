"use client";

import type { ReactNode } from "react";
import { useFormStatus } from "react-dom";
import { Button, type ButtonProps } from "@/components/ui/button";

export function SearchButton(props: ButtonProps): ReactNode {
  return <Button {...props} type="submit" busy={useFormStatus().pending} />;
}
