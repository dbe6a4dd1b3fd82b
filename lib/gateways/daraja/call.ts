import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { decrypt, encrypt, sha256 } from "@/lib/platform/secrets";
import { addMs, MINUTE_MS } from "@/lib/pricing/calendar";
import { wholeNumber } from "../fields";
import { ask, type Daraja, type DarajaReply, refusedBy } from "./http";

const BAD_TOKEN = ["404.001.03", "400.003.01", "401.003.01"];
const WAIT_MS = 50;

const tokenSchema = z.object({
  access_token: z.string().regex(/^[!-~]+$/),
  expires_in: wholeNumber.catch(3599),
});

/** The key of this app's row in `daraja_apps`. */
export const consumerOf = ({ baseUrl, consumerKey }: Daraja): string =>
  sha256(`${baseUrl} ${consumerKey}`);

async function fetchToken(daraja: Daraja): Promise<string> {
  const { db, consumerKey, consumerSecret } = daraja;
  const where = { consumer: consumerOf(daraja) };
  const basic = `Basic ${Buffer.from(`${consumerKey}:${consumerSecret}`).toString("base64")}`;
  try {
    const reply = await ask(daraja, "/oauth/v1/generate?grant_type=client_credentials", basic);
    const { data } = tokenSchema.safeParse(reply.body);
    if (!data) throw refusedBy(reply, "accept DARAJA_CONSUMER_KEY and DARAJA_CONSUMER_SECRET");
    const encryptedToken = encrypt(data.access_token, daraja.encryptionKey);
    const expiresAt = addMs(daraja.now(), data.expires_in * 1000 - MINUTE_MS);
    await db.darajaApp.update({ where, data: { encryptedToken, expiresAt } });
    return encryptedToken;
  } catch (error) {
    await db.darajaApp.update({ where, data: { expiresAt: daraja.now() } });
    throw error;
  }
}

/**
 * The token that all processes share, still encrypted. Each new one cancels the last, so one
 * process fetches it while the others wait.
 */
async function sharedToken(daraja: Daraja, rejected: string | null): Promise<string> {
  const consumer = consumerOf(daraja);
  for (;;) {
    const now = daraja.now();
    const mine = await daraja.db.$executeRaw`
      INSERT INTO daraja_apps AS app (consumer, expires_at)
      VALUES (${consumer}, ${addMs(now, 2 * daraja.timeoutMs)})
      ON CONFLICT (consumer) DO UPDATE SET encrypted_token = NULL, expires_at = excluded.expires_at
      WHERE app.expires_at <= ${now} OR app.encrypted_token = ${rejected}`;
    if (mine) return fetchToken(daraja);
    const app = await daraja.db.darajaApp.findUnique({ where: { consumer } });
    if (app?.encryptedToken) return app.encryptedToken;
    await sleep(WAIT_MS);
  }
}

/** Posts to Daraja, with a new token if something else has cancelled ours. */
export async function call(daraja: Daraja, path: string, json: object): Promise<DarajaReply> {
  const post = (token: string): Promise<DarajaReply> =>
    ask(daraja, path, `Bearer ${decrypt(token, daraja.encryptionKey)}`, json);
  const token = await sharedToken(daraja, null);
  const reply = await post(token);
  const cancelled = reply.status === 401 || BAD_TOKEN.includes(reply.errorCode ?? "");
  return cancelled ? post(await sharedToken(daraja, token)) : reply;
}
