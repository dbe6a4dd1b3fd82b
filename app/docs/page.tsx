import type { Metadata } from "next";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { Reference } from "@/components/reference/reference";
import { openApiDocument } from "@/lib/api/openapi/document";
import { appContext } from "@/lib/runtime";

export const metadata: Metadata = { title: "API reference" };

export default async function DocsPage(): Promise<ReactNode> {
  await connection();
  return <Reference document={openApiDocument(appContext().settings)} />;
}
