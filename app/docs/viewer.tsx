"use client";

import Script from "next/script";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { configure, type Configuration } from "./configure";

declare const Scalar: {
  createApiReference(element: Element, configuration: Configuration): { destroy(): void };
};

/** Written by scripts/scalar.mjs. Next gives it an address that browsers may cache for ever. */
const SCRIPT = new URL("../../.vendor/scalar.js", import.meta.url).href;

/** Scalar's API reference: search, request samples and a client that sends them. */
export function Viewer({ json }: { json: string }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const [state, setState] = useState<"loading" | "ready" | "failed">("loading");
  useEffect(() => {
    if (state !== "ready" || !element.current) return;
    const reference = Scalar.createApiReference(element.current, configure(JSON.parse(json)));
    return () => reference.destroy();
  }, [state, json]);
  return (
    <>
      <Script src={SCRIPT} onReady={() => setState("ready")} onError={() => setState("failed")} />
      {state !== "ready" && (
        <main className="p-6 text-center text-muted">
          {state === "failed" ? "The API reference did not load." : "Loading the API reference…"} It
          is also available as{" "}
          <a className="link" href="/openapi.json">
            openapi.json
          </a>
          .
        </main>
      )}
      <div ref={element} />
    </>
  );
}
