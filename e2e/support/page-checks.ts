import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, type Page, test } from "@playwright/test";
import type Axe from "axe-core";

declare const axe: typeof Axe;

const AXE_SOURCE = readFileSync(
  createRequire(import.meta.url).resolve("axe-core/axe.min.js"),
  "utf8",
);

// The browser itself logs every refused request, and tests provoke those on purpose.
const REFUSED_REQUEST = /^Failed to load resource/;
const API_URL = /\/(v1|api)\//;

async function consoleErrors(page: Page): Promise<string[]> {
  const logged = (await page.consoleMessages()).filter((message) => {
    const { url } = message.location();
    const refused = REFUSED_REQUEST.test(message.text());
    return message.type() === "error" && !(refused && (API_URL.test(url) || url === page.url()));
  });
  const thrown = await page.pageErrors();
  return [
    ...logged.map((message) => `${message.text()} (${message.location().url})`),
    ...thrown.map(String),
  ];
}

async function violations(page: Page, rules?: string[]): Promise<string[]> {
  // Loading axe costs more than running it, so a document gets it once. The pages have no frames.
  if (await page.evaluate(() => typeof axe === "undefined")) await page.evaluate(AXE_SOURCE);
  const found = await page.evaluate(
    async (runOnly) => (await axe.run({ runOnly, resultTypes: ["violations"] })).violations,
    rules,
  );
  return found.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
  );
}

const sidewaysScroll = (page: Page): Promise<number> =>
  page.evaluate(() => {
    const boxes = [document.documentElement, ...document.querySelectorAll("dialog[open]")];
    return Math.max(...boxes.map((box) => box.scrollWidth - box.clientWidth));
  });

/**
 * What every page and dialog must pass: no axe violation in either theme, no console error and no
 * sideways scroll. With SCREENSHOT_DIR set, it also saves a picture of each theme there.
 * `excused` names axe rules that a library's markup fails.
 */
export async function checkPage(page: Page, name: string, excused: string[] = []): Promise<void> {
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: "reduce" });
    if (process.env.SCREENSHOT_DIR) {
      const file = `${name}-${test.info().project.name}-${colorScheme}.png`;
      const fullPage = (await page.locator("dialog[open]").count()) === 0;
      await page.screenshot({ path: `${process.env.SCREENSHOT_DIR}/${file}`, fullPage });
    }
    // The themes differ in colour alone.
    const rules = colorScheme === "dark" ? ["color-contrast", "link-in-text-block"] : undefined;
    const found = await violations(page, rules);
    const ours = found.filter((each) => !excused.some((rule) => each.startsWith(`${rule}:`)));
    expect.soft(ours, `${name}: axe, ${colorScheme}`).toEqual([]);
  }
  expect.soft(await sidewaysScroll(page), `${name}: sideways scroll`).toBeLessThanOrEqual(0);
  expect.soft(await consoleErrors(page), `${name}: console errors`).toEqual([]);
}
