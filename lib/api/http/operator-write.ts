import type { Context } from "@/lib/context";
import { reasonRequest } from "@/lib/contract/operator/log";
import { validate } from "@/lib/contract/validate";
import { logAction } from "@/lib/events/actions/record";
import { Refusal } from "@/lib/platform/errors";
import { sha256 } from "@/lib/platform/secrets";
import { errorReply, type JsonReply, successReply } from "./errors";
import { once } from "./idempotency";
import { BODY_LIMIT_BYTES, parseJson, readBytes } from "./input";
import type { Operator } from "./operator-guard";
import type { Route } from "./route";
import type { ApiRequest } from "./request";

interface Admitted {
  ctx: Context;
  request: ApiRequest;
  params: Record<string, string>;
  query: unknown;
  operator: Operator;
}

const asFields = (value: unknown): Record<string, unknown> => ({ ...(value as object) });

/** Any operator call but a GET: it is logged, whatever its route says. */
export async function serveOperatorWrite(
  route: Route,
  admitted: Admitted,
): Promise<JsonReply | Response> {
  const { ctx, params, query, operator } = admitted;
  const { url, method, headers } = admitted.request;
  const bytes = await readBytes(admitted.request, route.file?.limitBytes ?? BODY_LIMIT_BYTES);
  const hasJson = route.body || (!route.file && bytes.length > 0);
  const sent = hasJson ? parseJson(bytes, method) : {};
  const body = route.body && validate(route.body, sent);
  const { reason } = validate(reasonRequest, {
    reason: asFields(sent).reason ?? url.searchParams.get("reason"),
  });

  const request = { ...admitted.request, body: [bytes] };
  const handle = async (): Promise<JsonReply | Response> => {
    const result = await route.handle({ ...admitted, request, body });
    return result instanceof Response ? result : successReply(route, result);
  };
  const file = route.file && { fileBytes: bytes.length, fileSha256: sha256(bytes) };
  const { reason: _, ...input } = asFields({
    ...asFields(query),
    ...asFields(body),
    ...params,
    ...file,
  });
  // It is there only if the route's own schema knows it.
  if (input.dryRun === true) return handle();

  const action = `${route.method} ${route.path}`;
  const entry = { by: operator.by, action, summary: route.summary, input, reason };
  const work = (): Promise<JsonReply | Response> => logAction(ctx, entry, handle);
  const key = route.idempotent && headers.get("idempotency-key");
  if (!key) return work();
  return atMostOnce(
    ctx,
    route,
    { owner: `operator ${operator.by.id}`, key, input: [action, input] },
    work,
  );
}

const cutShort = (): Refusal =>
  new Refusal(
    "request_in_progress",
    "The first request with this Idempotency-Key may have been carried out. Check, and use a new key if it was not.",
  );

/** The key is spent before the work starts, and comes free again only if the work is refused. */
function atMostOnce(
  ctx: Context,
  route: Route,
  call: { owner: string; key: string; input: unknown },
  work: () => Promise<JsonReply | Response>,
): Promise<JsonReply> {
  return once(ctx, {
    ...call,
    // A reply may hold a new key or a signing secret.
    secret: true,
    async run(claim) {
      const spend = async (committed: boolean): Promise<number> =>
        (await ctx.db.idempotencyKey.updateMany({ where: claim, data: { committed } })).count;
      if ((await spend(true)) === 0) throw cutShort();
      const answer = await work().catch(async (error: unknown) => {
        if (!(error instanceof Refusal)) throw error;
        await spend(false);
        return errorReply(route.path, error);
      });
      const [body, headers] =
        answer instanceof Response ? [await answer.text()] : [answer.body, answer.headers];
      return { status: answer.status, headers, body };
    },
    recover: () => Promise.reject(cutShort()),
  });
}
