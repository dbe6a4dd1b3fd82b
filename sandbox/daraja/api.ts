import { randomUUID } from "node:crypto";
import { type Context, Hono } from "hono";
import { HOUR, SECOND } from "../core/clock";
import { Refusal } from "../core/refusal";
import { type Json, parseJsonObject, textOf, webUrl } from "../core/values";
import type { World } from "../world";
import { payBill } from "./payments";
import { darajaKeys, nairobi } from "./records";

const TOKEN_SECONDS = 3599;
const FORBIDDEN_WORDS = ["mpesa", "m-pesa", "safaricom", "exe", "cmd", "sql", "query"];

const refusal = (errorCode: string, message: string): Refusal =>
  new Refusal(Number(errorCode.slice(0, 3)), message, { errorCode });

function field(body: Json, name: string, valid: (value: string) => boolean): string {
  const value = textOf(body[name]);
  if (value !== undefined && valid(value)) return value;
  throw refusal("400.002.02", `Bad Request - Invalid ${name}`);
}

const isCode = (value: string): boolean => /^\d{5,7}$/.test(value);
const isAddress = (url: string): boolean =>
  webUrl.safeParse(url).success &&
  !FORBIDDEN_WORDS.some((word) => url.toLowerCase().includes(word));

// The misspelling is Safaricom's.
const accepted = (): Json => ({
  OriginatorCoversationID: randomUUID(),
  ResponseCode: "0",
  ResponseDescription: "Success",
});

function issueToken(world: World, c: Context): Json {
  const { key, secret } = darajaKeys(world.account);
  if (c.req.header("authorization") !== `Basic ${btoa(`${key}:${secret}`)}`) {
    throw refusal("400.008.01", "Invalid Authentication passed");
  }
  field(c.req.query(), "grant_type", (type) => type === "client_credentials");
  const token = { value: randomUUID(), expiresAt: world.clock.now() + TOKEN_SECONDS * SECOND };
  world.paybills.save(world.paybill, { token, tokensIssued: world.paybill.tokensIssued + 1 });
  return { access_token: token.value, expires_in: String(TOKEN_SECONDS) };
}

function registerUrls(world: World, body: Json): Json {
  const shortCode = field(body, "ShortCode", isCode);
  field(body, "ResponseType", (type) => type === "Completed" || type === "Cancelled");
  field(body, "ValidationURL", isAddress);
  const confirmationUrl = field(body, "ConfirmationURL", isAddress);
  if (world.settings.darajaRegistersOnce && world.paybill.confirmationUrl) {
    throw refusal("500.003.1001", "Urls are already registered.");
  }
  world.paybills.save(world.paybill, { shortCode, confirmationUrl });
  return accepted();
}

function registerPull(world: World, body: Json): Json {
  const ShortCode = field(body, "ShortCode", isCode);
  field(body, "RequestType", (type) => type === "Pull");
  field(body, "NominatedNumber", (phone) => /^(254|0)\d{9}$/.test(phone));
  field(body, "CallBackURL", isAddress);
  const wasOn = world.settings.pullIsOn;
  world.settings.pullIsOn = true;
  return {
    ResponseRefID: randomUUID(),
    "Response Status": wasOn ? "1001" : "1000",
    ShortCode,
    "Response Description": wasOn ? "ShortCode already Registered" : "Registered Successfully",
  };
}

function query(world: World, body: Json): Json {
  const { pullIsOn, pullPageSize, pullPaging } = world.settings;
  const shortCode = field(body, "ShortCode", isCode);
  const [from = "", to = ""] = ["StartDate", "EndDate"].map((name) =>
    field(body, name, (time) => /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d$/.test(time)).replace(" ", "T"),
  );
  const offset = Number(field(body, "OffSetValue", (value) => /^\d+$/.test(value)));
  const oldest = world.clock.now() - 48 * HOUR;
  const all = world.paybillPayments.rows.filter(
    (row) =>
      row.shortCode === shortCode &&
      row.paidAt >= oldest &&
      nairobi(row.paidAt) >= from &&
      nairobi(row.paidAt) <= to,
  );
  const start = pullPaging === "pages" ? offset * pullPageSize : offset;
  const rows = pullIsOn ? all.slice(start, start + pullPageSize) : [];
  if (rows.length === 0) {
    const ResponseMessage = "No records found or Organization Name not available";
    return { ResponseRefID: randomUUID(), ResponseCode: "1001", ResponseMessage };
  }
  const listed = rows.map((row) => ({
    transactionId: row.receipt,
    trxDate: `${nairobi(row.paidAt)}+03:00`,
    msisdn: 708374149,
    sender: "MPESA",
    transactiontype: "c2b-pay-bill-debit",
    billreference: row.account,
    amount: String(row.amount / 100).replace(/^\d+$/, "$&.0"),
    organizationname: "Sandbox Paybill",
  }));
  return {
    ResponseRefID: randomUUID(),
    ResponseCode: "1000",
    ResponseMessage: "Success",
    Response: [listed],
    ...(pullPaging === "pages" && {
      CurrentPage: offset,
      PageSize: pullPageSize,
      TotalPages: Math.ceil(all.length / pullPageSize),
      TotalRecords: all.length,
    }),
  };
}

async function simulate(world: World, body: Json): Promise<Json> {
  field(body, "ShortCode", (code) => code === world.paybill.shortCode);
  field(body, "CommandID", (id) => id === "CustomerPayBillOnline");
  const amount = Number(field(body, "Amount", (value) => /^[1-9]\d{0,5}$/.test(value))) * 100;
  const account = field(body, "BillRefNumber", (value) => value.length <= 20);
  await payBill(world, { account, amount, payer: "person", name: "TEST PAYER" });
  return accepted();
}

/** Safaricom's API, as far as a Paybill needs it. */
export function darajaApi(world: World): Hono {
  const api = new Hono().get("/oauth/v1/generate", (c) => c.json(issueToken(world, c)));
  const post = (path: string, handle: (world: World, body: Json) => Json | Promise<Json>): void =>
    void api.post(path, async (c) => {
      const { token } = world.paybill;
      const valid = token && world.clock.now() < token.expiresAt;
      if (!valid || c.req.header("authorization") !== `Bearer ${token.value}`) {
        throw refusal("404.001.03", "Invalid Access Token");
      }
      if (world.settings.darajaIsThrottled) throw refusal("500.003.02", "Spike Arrest Violation");
      return c.json(await handle(world, parseJsonObject(await c.req.text()) ?? {}));
    });
  post("/mpesa/c2b/v1/registerurl", registerUrls);
  post("/mpesa/c2b/v2/registerurl", registerUrls);
  post("/mpesa/c2b/v2/simulate", simulate);
  post("/pulltransactions/v1/register", registerPull);
  post("/pulltransactions/v1/query", query);
  return api.onError((error) => {
    const { status, extra } = error instanceof Refusal ? error : refusal("500.003.1001", "");
    const body = { requestId: randomUUID(), ...extra, errorMessage: error.message };
    return Response.json(body, { status });
  });
}
