import type { Metadata, Viewport } from "next";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { ModeBanner } from "@/components/shell/mode-banner";
import { appContext } from "@/lib/runtime";
import "./globals.css";

export const metadata: Metadata = {
  title: { default: "Nyota Billing", template: "%s · Nyota Billing" },
  icons: [
    { url: "/favicon.ico", sizes: "32x32" },
    { url: "/icon.svg", type: "image/svg+xml" },
  ],
  robots: { index: false },
};

export const viewport: Viewport = {
  interactiveWidget: "resizes-content",
  themeColor: [
    { media: "(prefers-color-scheme: light)", color: "#ffffff" },
    { media: "(prefers-color-scheme: dark)", color: "#181a2b" },
  ],
};

export default async function RootLayout(props: { children: ReactNode }): Promise<ReactNode> {
  // One build serves every mode, so the settings are read for each request.
  await connection();
  const { mode, sandboxUrl } = appContext().settings;
  return (
    <html lang="en">
      <body className="flex min-h-dvh flex-col">
        {mode !== "live" && <ModeBanner sandboxUrl={sandboxUrl} />}
        {props.children}
      </body>
    </html>
  );
}
