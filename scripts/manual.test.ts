import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const SOURCE_FOLDERS = "app bench bin cli components e2e lib prisma sandbox scripts test".split(
  " ",
);

const read = (file) => fs.readFileSync(file, "utf8");
const filesUnder = (folder) =>
  fs.readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
const prose = (page) => read(page).replace(/^ *```.*?^ *```/gms, "");

const pages = filesUnder("docs").filter((file) => file.endsWith(".md"));

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

/** A page's relative links and pictures, as paths from the root. */
const linksOf = (page) =>
  [...prose(page).matchAll(/\]\(([^)\s]+)\)|src="([^"]+)"/g)]
    .map(([, link, picture]) => link ?? picture)
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => (link.startsWith("#") ? page + link : path.join(path.dirname(page), link)));

function resolves(link) {
  const [file, anchor] = link.split("#");
  return fs.existsSync(file) && (!anchor || anchorsOf(file).includes(anchor));
}

const brokenIn = (file, links) =>
  links.filter((link) => !resolves(link)).map((link) => `${file} → ${link}`);

test("every link in the manual leads to a file and a heading that exist", () => {
  expect(["README.md", ...pages].flatMap((page) => brokenIn(page, linksOf(page)))).toEqual([]);
});

test("every page that the source names exists", () => {
  const sources = [...fs.readdirSync("."), ...SOURCE_FOLDERS.flatMap(filesUnder)].filter((file) =>
    /\.(tsx?|mjs|prisma)$/.test(file),
  );
  const named = (file) => read(file).match(/(?<![\w/])docs\/[\w/-]+\.md(#[\w-]+)?/g) ?? [];
  expect(sources.flatMap(named)).not.toEqual([]);
  expect(sources.flatMap((file) => brokenIn(file, named(file)))).toEqual([]);
});

test("the README's index lists every page once", () => {
  const index = read("README.md").split("\n## Manual\n")[1];
  const listed = [...index.matchAll(/^\| \[.+?\]\((.+?)\)/gm)].map(([, page]) => page);
  expect(listed.toSorted()).toEqual(pages.toSorted());
});
