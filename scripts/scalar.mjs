import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { runInNewContext } from "node:vm";
import { ROOT } from "./run.mjs";

export const VENDOR_FOLDER = ".vendor";

/**
 * Scalar's Fastify package holds the finished browser bundle of `@scalar/api-reference` as one
 * string, and installs at a twelfth of that package's size. Only the string is used, so the
 * package's wish for Node 22 does not matter.
 */
const PACKAGE = path.join(ROOT, "node_modules/@scalar/fastify-api-reference");

/** The bundle's zod would otherwise try `eval`, which the Content-Security-Policy refuses. */
const WITHOUT_EVAL = "globalThis.__zod_globalConfig = { jitless: true };";

/** Writes the script of /docs, which Next then serves as one of its static files. */
export function copyScalar() {
  const read = (file) => readFileSync(path.join(PACKAGE, file), "utf8");
  const literal = /^var standalone_default = (".*");$/m.exec(read("dist/index.js"))?.[1];
  if (!literal) throw new Error(`${PACKAGE} no longer holds the bundle where it used to.`);
  const script = `/*! ${read("LICENSE")} */\n${WITHOUT_EVAL}\n${runInNewContext(literal)}`;
  mkdirSync(path.join(ROOT, VENDOR_FOLDER), { recursive: true });
  writeFileSync(path.join(ROOT, VENDOR_FOLDER, "scalar.js"), script);
}
