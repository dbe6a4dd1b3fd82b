import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { freePort } from "@/cli/ports";
import { callOperator } from "@/test/support/operator";
import { cardSubscriber, newPayer, target, terms } from "@/test/support/payer";
import { startStack } from "@/test/support/stack";

const hasCurl = spawnSync("curl", ["--version"]).status === 0;

test.skipIf(!hasCurl)(
  "the guide to gating a feature works as written",
  async () => {
    // Not the shared app: the guide edits the catalog, and this test stops the web process.
    const stack = await startStack();
    onTestFinished(() => stack.close());
    const port = String(await freePort());
    const guide = fs.readFileSync("docs/integrating/gate-a-feature.md", "utf8");
    const blocks = (language) =>
      [...guide.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) =>
        code.replaceAll("4000", port),
      );
    const [createKey, checkOrganization, addEndpoint, askForFeature, ...others] = blocks("sh");
    expect(others).toEqual([]);

    const env: any = { PATH: process.env.PATH, ...stack.env, NYOTA_PREBUILT: "1" };
    const shell = async (script) =>
      (await promisify(execFile)("sh", ["-ec", script], { env })).stdout;
    env.BILLING_URL = stack.url;
    env.BILLING_KEY = JSON.parse(await shell(createKey)).key;

    const catalog = (await callOperator(stack, "GET /catalog/KES")).data;
    for (const plan of catalog.plans)
      if (plan.plan !== "core") plan.features = ["Shared calendars"];
    expect((await callOperator(stack, "PUT /catalog/KES", catalog)).status).toBe(200);

    const payer = await cardSubscriber(stack, terms("growth", 10));
    env.ORG = payer.organizationId;
    expect(JSON.parse(await shell(checkOrganization))).toEqual(JSON.parse(blocks("json")[0]));

    env.BILLING_WEBHOOK_SECRET = JSON.parse(await shell(addEndpoint)).secret;
    // With the clock stopped no cached answer expires, so only a webhook can change one.
    const program = `const stoppedAt = Date.now(); Date.now = () => stoppedAt;\n${blocks("js").join("")}`;
    const product = spawn(process.execPath, ["--input-type=module", "-e", program], { env });
    onTestFinished(() => void product.kill());
    let errors = "";
    product.stderr.on("data", (text) => (errors += text));
    await Promise.race([once(product.stdout, "data"), once(product, "close")]);
    expect(errors).toBe("");
    expect(await shell(askForFeature)).toBe("Your calendars");

    const url = `http://127.0.0.1:${port}`;
    const gate = async ({ organizationId }) =>
      (await fetch(`${url}/calendars`, { headers: { "x-org": organizationId } })).status;
    const forged = JSON.stringify({ type: "subscription.ended", organizationId: env.ORG });
    expect((await fetch(`${url}/billing-events`, { method: "POST", body: forged })).status).toBe(
      400,
    );

    const newcomer = await newPayer(stack);
    expect(await gate(newcomer)).toBe(402);
    await newcomer.payByCard({ metadata: terms("scale", 1) });
    await expect.poll(() => gate(newcomer)).toBe(200);
    expect((await payer.post("upgrade", target("core", 10))).status).toBe(200);
    await expect.poll(() => gate(payer)).toBe(402);

    await stack.webs[0].kill();
    await stack.admin("webhooks", "replay", "--since", "2020-01-01");
    await expect.poll(() => errors).toContain(`Could not check ${newcomer.organizationId}`);
    expect([await gate(newcomer), await gate(payer)]).toEqual([200, 402]);
    expect(await gate(await stack.createOrg())).toBe(503);
  },
  180_000,
);
