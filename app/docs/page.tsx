import type { Metadata } from "next";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { openApiDocument } from "@/lib/api/openapi/document";
import { forViewer } from "@/lib/api/openapi/for-viewer";
import { appContext } from "@/lib/runtime";
import { Viewer } from "./viewer";
import "./viewer.css";

export const metadata: Metadata = { title: "API reference" };

export default async function DocsPage(): Promise<ReactNode> {
  await connection();
  // React passes one string to the browser far more cheaply than a deep object.
  const json = JSON.stringify(forViewer(openApiDocument(appContext().settings)));
  return <Viewer json={json} />;
}
