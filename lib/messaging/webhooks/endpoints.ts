import { randomBytes } from "node:crypto";
import type { Context } from "@/lib/context";
import { tidy } from "@/lib/contract/fields";
import type { EndpointView, NewEndpoint } from "@/lib/contract/operator/webhooks";
import type { WebhookEndpoint } from "@/lib/platform/db/generated/client";
import { invalidField, Refusal } from "@/lib/platform/errors";
import { newId } from "@/lib/platform/ids";
import { encrypt } from "@/lib/platform/secrets";
import { isLoopback } from "@/lib/platform/settings/mode";

const SECRET_BYTES = 32;

function checkedUrl({ settings }: Context, typed: string): string {
  const given = tidy(typed);
  if (!/^https?:\/\//i.test(given) || !URL.canParse(given)) {
    throw invalidField("url", "Give a whole address, such as https://mail.example.com/billing.");
  }
  const url = new URL(given);
  if (url.username || url.password) {
    throw invalidField("url", "Leave out the user and password: the signature proves the sender.");
  }
  if (settings.mode === "live" && url.protocol !== "https:" && !isLoopback(url.href)) {
    throw invalidField("url", "Use https in live mode, unless the endpoint is on this machine.");
  }
  url.hash = "";
  return url.href;
}

/** The secret is given here and never again. */
export async function addEndpoint(ctx: Context, address: string): Promise<NewEndpoint> {
  const url = checkedUrl(ctx, address);
  const id = newId("hook");
  const secret = `whsec_${randomBytes(SECRET_BYTES).toString("base64")}`;
  const encryptedSecret = encrypt(secret, ctx.settings.encryptionKey);
  await ctx.db.webhookEndpoint.create({ data: { id, url, encryptedSecret } });
  return { id, url, secret };
}

export async function listEndpoints(ctx: Context): Promise<EndpointView[]> {
  const endpoints = await ctx.db.webhookEndpoint.findMany({
    where: { removedAt: null },
    orderBy: { id: "asc" },
    include: { _count: { select: { deliveries: { where: { deliveredAt: null } } } } },
  });
  return endpoints.map(({ id, url, createdAt, _count }) => ({
    id,
    url,
    createdAt: createdAt.toISOString(),
    undelivered: _count.deliveries,
  }));
}

export async function requireEndpoint(ctx: Context, id: string): Promise<WebhookEndpoint> {
  const endpoint = await ctx.db.webhookEndpoint.findFirst({ where: { id, removedAt: null } });
  if (endpoint) return endpoint;
  throw new Refusal("not_found", `There is no endpoint ${id}. See "admin webhooks list".`);
}

/** Deliveries that still wait for it are dropped. */
export async function removeEndpoint(ctx: Context, id: string): Promise<void> {
  await requireEndpoint(ctx, id);
  await ctx.db.webhookEndpoint.update({ where: { id }, data: { removedAt: ctx.now() } });
}
