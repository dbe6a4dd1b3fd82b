"use client";

import type { ReactNode } from "react";
import { useFormStatus } from "react-dom";
import { Button } from "@/components/ui/button";

export function SearchButton(): ReactNode {
  return (
    <Button type="submit" busy={useFormStatus().pending}>
      Search
    </Button>
  );
}
