import { existsSync } from "node:fs";
import path from "node:path";
import { attempt, progress, tool } from "./run.mjs";

// Chromium without its windows and toolbars, on which the tests take a quarter less processor time.
const HEADLESS = "chromium-headless-shell";
const NAMES = [HEADLESS, "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** The browser that CHROMIUM_PATH names, else one on PATH, else the one Playwright downloaded. */
export async function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const { chromium } = await import("@playwright/test");
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return [...onPath, chromium.executablePath()].find((file) => existsSync(file));
}

async function installFromApt() {
  if (process.getuid?.() !== 0 || !(await attempt("apt-get", ["update", "-qq"]))) return;
  const install = (name) =>
    attempt("apt-get", ["install", "-y", "-qq", "--no-install-recommends", name], {
      env: { DEBIAN_FRONTEND: "noninteractive" },
    });
  if (!(await install(HEADLESS))) await install("chromium");
}

export async function installChromium() {
  if (!(await findChromium())) {
    progress("Installing Chromium for the browser tests…");
    await installFromApt();
  }
  if (!(await findChromium())) await attempt(tool("playwright"), ["install", "chromium"]);
  if (existsSync((await findChromium()) ?? "")) return;
  progress(
    "The browser tests need Chromium, and none was found or could be installed.\n" +
      "Install it (on Debian: sudo apt-get install chromium), or set CHROMIUM_PATH to its file.",
  );
  process.exit(1);
}
