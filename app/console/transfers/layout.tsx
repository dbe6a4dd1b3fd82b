import { notFound } from "next/navigation";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { appContext } from "@/lib/runtime";

export default async function TransfersLayout(props: { children: ReactNode }): Promise<ReactNode> {
  await connection();
  return appContext().settings.transfers ? props.children : notFound();
}
