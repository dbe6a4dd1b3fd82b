import { z } from "zod";
import { lenient } from "../fields";
import { call } from "./call";
import { textual } from "./fields";
import { type Daraja, refusedBy } from "./http";

export type Registration = "registered" | "already_registered";

const replySchema = z.object({
  ResponseCode: lenient(textual),
  ResponseDescription: lenient(textual),
  ResponseStatus: lenient(textual),
  "Response Status": lenient(textual),
});

/** A word for which Safaricom refuses an address, if it has one. */
export const forbiddenWordIn = (url: string): string | undefined =>
  /m-?pesa|safaricom|exe|cmd|sql|query/i.exec(url)?.[0];

/** Tells Safaricom where to send callbacks. A payment whose validation we miss still goes through. */
export async function registerCallbacks(
  daraja: Daraja,
  baseUrl: string,
  version: "v1" | "v2",
): Promise<Registration> {
  const reply = await call(daraja, `/mpesa/c2b/${version}/registerurl`, {
    ShortCode: daraja.shortCode,
    ResponseType: "Completed",
    ConfirmationURL: `${baseUrl}/confirmation`,
    ValidationURL: `${baseUrl}/validation`,
  });
  // Its code also stands for a server fault, so only the words tell.
  if (/already registered/i.test(reply.errorMessage ?? "")) return "already_registered";
  const { data } = replySchema.safeParse(reply.body);
  if (/^0+$/.test(data?.ResponseCode ?? "")) return "registered";
  const errorMessage = reply.errorMessage ?? data?.ResponseDescription ?? null;
  throw refusedBy({ ...reply, errorMessage }, "register the addresses");
}

/** `phone` is the one in the Paybill's own records. */
export async function registerPull(
  daraja: Daraja,
  phone: string,
  callbackUrl: string,
): Promise<Registration> {
  const reply = await call(daraja, "/pulltransactions/v1/register", {
    ShortCode: daraja.shortCode,
    RequestType: "Pull",
    NominatedNumber: phone,
    CallBackURL: callbackUrl,
  });
  const { data } = replySchema.safeParse(reply.body);
  const status = data?.ResponseStatus ?? data?.["Response Status"];
  if (status === "1000") return "registered";
  if (status === "1001") return "already_registered";
  const errorMessage = reply.errorMessage ?? data?.ResponseDescription ?? null;
  throw refusedBy({ ...reply, errorMessage }, "turn Pull on");
}
