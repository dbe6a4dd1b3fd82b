import { NextRequest } from "next/server";
import NextAuth from "next-auth";
import { z } from "zod";
import { asRefusal, errorReply } from "@/lib/api/http/errors";
import { BODY_LIMIT_BYTES, readBytes, readJson } from "@/lib/api/http/input";
import { validate } from "@/lib/contract/validate";
import { cookieName, readSession } from "@/lib/identity/session-cookie";
import { signOut } from "@/lib/identity/sessions";
import { Refusal } from "@/lib/platform/errors";
import { appContext } from "@/lib/runtime";
import { authOptions } from "../options";

interface RouteContext {
  params: Promise<{ nextauth: string[] }>;
}

// The rest of next-auth serves providers that we do not have, and answers with a 500.
const SERVED = /^(GET (csrf|session|providers|signin|error)|POST (callback\/credentials|signout))$/;

const jsonForm = z.record(z.string(), z.union([z.string(), z.boolean().transform(String)]));

/** next-auth reads a body of any size, and answers broken JSON or an odd query with a 500. */
async function withCheckedInput(request: NextRequest): Promise<NextRequest> {
  const { method, nextUrl } = request;
  const url = nextUrl.origin + nextUrl.pathname;
  if (method === "GET") return new NextRequest(url);
  const form = request.headers.get("content-type")?.includes("json")
    ? validate(jsonForm, await readJson(request))
    : Buffer.from(await readBytes(request, BODY_LIMIT_BYTES)).toString();
  return new NextRequest(url, { method, body: new URLSearchParams(form) });
}

async function handle(request: NextRequest, context: RouteContext): Promise<Response> {
  const ctx = appContext();
  try {
    const { nextauth } = await context.params;
    if (!SERVED.test(`${request.method} ${nextauth.join("/")}`)) {
      throw new Refusal("not_found", "There is no such route. Sign in at /sign-in.");
    }
    const options = authOptions(ctx, request.headers);
    const reply = (await NextAuth(await withCheckedInput(request), context, options)) as Response;
    // Not in next-auth's signOut event, which would hide a failure and leave a copy working.
    const dropped = `${cookieName(ctx.settings, "session")}=;`;
    const isDropped = reply.headers.getSetCookie().some((cookie) => cookie.startsWith(dropped));
    if (nextauth[0] === "signout" && isDropped) {
      await signOut(ctx, await readSession(ctx.settings, request.headers));
    }
    return reply;
  } catch (error) {
    const { status, body } = errorReply(request.nextUrl.pathname, asRefusal(ctx, error));
    return new Response(body, { status, headers: { "content-type": "application/json" } });
  }
}

export { handle as GET, handle as POST };
