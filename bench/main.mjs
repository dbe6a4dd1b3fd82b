// `npm run bench`: builds for production if need be, and measures it. See docs/operating/performance.md.
import { findChromium } from "../scripts/browser.mjs";
import { buildCli, buildWeb } from "../scripts/build.mjs";

// This also installs the packages that are imported below.
await buildCli();
await buildWeb();
process.env.CHROMIUM_PATH = (await findChromium()) ?? "";
const { register } = await import("tsx/esm/api");
register();
await import("./run.ts");
