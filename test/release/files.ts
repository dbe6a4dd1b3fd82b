import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";

const RECORDINGS = path.join(import.meta.dirname, "recordings");

export const releases = (): string[] => readdirSync(RECORDINGS).filter((name) => name[0] !== ".");

export const fileOf = (release: string, name = ""): string => path.join(RECORDINGS, release, name);

/** One `[key, value]` to a line, which is compact and can still be searched. */
export function writeEntries(file: string, entries: object): void {
  const lines = Object.entries(entries).map((entry) => `${JSON.stringify(entry)}\n`);
  writeFileSync(file, lines.join(""));
}

export function readEntries(file: string): Record<string, any> {
  const lines = readFileSync(file, "utf8").trimEnd().split("\n");
  return Object.fromEntries(lines.map((line) => JSON.parse(line)));
}
