import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";

const PACKAGES = {
  plain: {},
  native: { optional: true, os: [process.platform], cpu: [process.arch] },
  "other-os": { optional: true, os: ["aix"], cpu: [process.arch] },
  "other-libc": { optional: true, os: [process.platform], cpu: [process.arch], libc: ["other"] },
};

function pack(folder, name) {
  fs.mkdirSync(path.join(folder, name, "package"), { recursive: true });
  const manifest = JSON.stringify({ name, version: "1.0.0" });
  fs.writeFileSync(path.join(folder, name, "package/package.json"), manifest);
  const tarball = execFileSync("tar", ["-cz", "-C", path.join(folder, name), "package"]);
  return { tarball, integrity: `sha512-${createHash("sha512").update(tarball).digest("base64")}` };
}

/** `faults` maps a path to what its next requests meet: "cut", "refused" or "outdated". */
async function startRegistry(packed, faults) {
  const requests = [];
  const server = createServer((request, reply) => {
    requests.push(request.url);
    const fault = faults[request.url]?.shift();
    if (fault === "refused") return void reply.writeHead(404).end("{}");
    const { name, ext } = path.parse(request.url);
    const version = fault === "outdated" ? "0.9.0" : "1.0.0";
    const dist = { tarball: `${url}/${name}.tgz`, integrity: packed[name].integrity };
    const versions = Buffer.from(
      JSON.stringify({ name, versions: { [version]: { name, version, dist } } }),
    );
    const body = ext ? packed[name].tarball : versions;
    reply.writeHead(200, { "content-length": body.length, "cache-control": "max-age=0" });
    if (fault === "cut") reply.write(body.subarray(0, 20), () => reply.destroy());
    else reply.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return { url, requests };
}

function writeCheckout(folder, packed) {
  const { plain: _plain, ...optional } = PACKAGES;
  const manifest = {
    dependencies: { plain: "1.0.0" },
    optionalDependencies: Object.fromEntries(Object.keys(optional).map((name) => [name, "1.0.0"])),
  };
  const packages = { "": manifest };
  for (const [name, traits] of Object.entries(PACKAGES)) {
    const { integrity } = packed[name];
    packages[`node_modules/${name}`] = { version: "1.0.0", integrity, ...traits };
  }
  fs.cpSync(import.meta.dirname, path.join(folder, "scripts"), { recursive: true });
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
  const lock = JSON.stringify({ lockfileVersion: 3, packages });
  fs.writeFileSync(path.join(folder, "package-lock.json"), lock);
}

/** Runs the real installer and the real npm in a small checkout with an empty cache. */
async function install(faults) {
  const home = fs.mkdtempSync(path.join(tmpdir(), "nyota-install-"));
  onTestFinished(() => fs.rmSync(home, { recursive: true }));
  const packed = Object.fromEntries(Object.keys(PACKAGES).map((name) => [name, pack(home, name)]));
  const { url, requests } = await startRegistry(packed, faults);
  const cwd = path.join(home, "checkout");
  writeCheckout(cwd, packed);

  const script = 'await (await import("./scripts/install.mjs")).installDependencies()';
  const env = { PATH: process.env.PATH, HOME: home, npm_config_registry: url };
  const { code, output } = await new Promise((resolve) => {
    const args = ["--input-type=module", "--eval", script];
    execFile(process.execPath, args, { cwd, env }, (error, _stdout, stderr) =>
      resolve({ code: error ? error.code : 0, output: stderr }),
    );
  });
  const installed = Object.keys(PACKAGES).filter((name) =>
    fs.existsSync(path.join(cwd, "node_modules", name, "package.json")),
  );
  return { code, output, installed, requests };
}

const WHOLE = { code: 0, installed: ["plain", "native"] };

test("one try is enough on a good connection, though other machines' binaries stay out", async () => {
  const outcome = await install({});
  expect(outcome).toMatchObject(WHOLE);
  expect(outcome.output).not.toContain("again");
});

test.each(["/plain", "/plain.tgz", "/native", "/native.tgz"])(
  "a connection that drops in the middle of %s is made up for",
  async (download) => {
    const faults = { [download]: ["cut"] };
    expect(await install(faults)).toMatchObject(WHOLE);
    expect(faults[download]).toEqual([]);
  },
);

test("a new try does not download again what the last one got", async () => {
  const outcome = await install({ "/plain.tgz": ["cut"] });
  expect(outcome.requests.filter((url) => url.startsWith("/plain"))).toEqual([
    "/plain",
    "/plain.tgz",
    "/plain.tgz",
  ]);
});

test("a cached list of versions that lacks the wanted one is fetched afresh", async () => {
  expect(await install({ "/plain": ["outdated"] })).toMatchObject(WHOLE);
});

test("a package that is never to be had stops the command, with npm's reason", async () => {
  const outcome = await install({ "/plain.tgz": Array(20).fill("refused") });
  expect(outcome.code).toBe(1);
  expect(outcome.output).toContain("E404");
  expect(outcome.output).toContain("Stopped, because the dependencies could not be installed");
});

test("a binary that is never to be had is named, and the command goes on", async () => {
  const outcome = await install({ "/native.tgz": Array(20).fill("refused") });
  expect(outcome).toMatchObject({ code: 0, installed: ["plain"] });
  expect(outcome.output).toContain("Going on without native.");
});
