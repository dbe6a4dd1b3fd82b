import { DEMO_ENV, type Installation } from "./installation";
import {
  type Keepsakes,
  SUBJECT,
  addressOf,
  listUnfinished,
  plan,
  storyteller,
  topUp,
} from "./story";

const MAYA_CHECKOUT = "POST /api/v1/maya/create-subscription-checkout";

type Story = ReturnType<typeof storyteller>;

async function subscribe({ sandbox }: Installation, story: Story): Promise<void> {
  const { buy, buyByMpesa, call, change, until } = story;
  const card = (name: string, behavior, code?) =>
    sandbox.setCard({ email: addressOf(name), behavior, code });

  await call("renewed", "PUT /v1/billing/details", {
    legalName: "Demo Ñandú & 星 Ltd",
    address: "1 Demo Road\nNairobi",
    billingEmail: addressOf("accounts"),
    taxPin: "P000000001B",
  });
  await buy("renewed");
  await buy("lapsed");
  await card("lapsed", "decline");
  await until("09-16 09:00");
  await change("renewed", "growth", 20);
  await buy("renewed", {
    amount: 250,
    metadata: { description: "Demo's set-up", order: { id: 7 } },
  });
  await buy("yearly", plan("scale", 60, "yearly"));

  await until("10-03 09:00");
  await buy("suspended");
  await card("suspended", "decline", "pickup_stolen_card");
  await until("10-09 09:00");
  await buy("past-due");
  await card("past-due", "decline");
  await until("10-10 09:00");
  await buy("ended");
  await call("ended", "POST /v1/billing/cancel");
  await until("10-10 09:30");
  await buy("challenged");
  await card("challenged", "challenge");
  await until("10-10 09:54:50");
  await buy("in-doubt");
  await until("10-10 09:59");
  await buyByMpesa("prompted", "0700000001");
  await until("10-10 20:00");
  await buy("carried", plan("core", 51));
  await until("10-13 09:00");
  await buyByMpesa("mpesa", "0700000002");

  await until("10-20 09:00");
  await buy("scheduled", plan("growth", 20));
  await change("scheduled", "core", 5, "period_end");
  for (const name of ["paid-ahead", "paid-ahead", "held", "cancelling", "charging"])
    await buy(name);
  await story.org("peso", "PHP");
  await sandbox.payCheckout({
    checkout: (await call("peso", MAYA_CHECKOUT, { seats: 15 })).checkoutId,
  });
  await story.work();
  await call("test-clock", "POST /v1/billing/test-clock", { now: "2027-01-31T09:00:00+03:00" });
  await buy("test-clock");
}

async function reverse({ sandbox }: Installation, { admin, buy, work }: Story): Promise<void> {
  const disputed = await buy("disputed");
  await sandbox.openDispute({ reference: disputed });
  const lost = await buy("charged-back");
  await sandbox.openDispute({ reference: lost });
  await sandbox.resolveDispute({ reference: lost, resolution: "merchant-accepted" });
  await buy("mismatch", plan("core", 10), { amountMinor: 600_00 });

  const refunded = await buy("refunded");
  await admin("refund", refunded, "--amount", "400", "--reason", "Demo refund");
  await sandbox.advanceRefund({ reference: refunded });
  await work();
  await admin("refund", refunded, "--amount", "100");
  await sandbox.advanceRefund({ reference: refunded, status: "failed" });
  await work();
  await admin("resolve-flag", /flag +(refund_failed\S+)/.exec(await admin("audit"))![1]);
}

async function gatherPeople(app: Installation, story: Story): Promise<void> {
  const { admin, call, kept } = story;
  kept.cookie = await story.signUp("signed-in");
  const browser = { cookie: kept.cookie, origin: DEMO_ENV.APP_URL };
  const issue = async (body: object) => (await app.call({}, "POST /v1/tokens", body, browser)).data;
  await issue({ name: "Demo script", expiresInDays: 30 });
  const revoked = await issue({ name: "Demo leak" });
  await app.call({}, `DELETE /v1/tokens/${revoked.id}`, undefined, browser);
  kept.revokedToken = revoked.token;

  const { organizationId } = kept.organizations.renewed;
  const link = ["--subject", SUBJECT, "--email", addressOf("linked"), "--org", organizationId];
  await admin("link-identity", ...link, "--role", "billing");
  await call("renewed", "POST /v1/invitations", { email: addressOf("signed-in"), role: "admin" });
  await app.call({}, "POST /v1/password-resets", { email: addressOf("yearly") });
}

/** Work that is under way when the worker stops. */
async function leaveUnfinished(app: Installation, story: Story): Promise<void> {
  const { admin, buy, call, once } = story;
  const { sandbox } = app;
  const [accepted, unanswered] = [await buy("refunding"), await buy("refund-unknown")];
  await buy("card-removed", topUp(100));

  await admin("refund", accepted, "--amount", "400");
  await sandbox.addFault({ kind: "error", when: "after", operation: "refund", times: 1 });
  await admin("refund", unanswered, "--amount", "400");
  await call("card-removed", `DELETE /v1/billing/methods/${await story.cardOf("card-removed")}`);
  await sandbox.setCard({ email: addressOf("charging"), behavior: "pending" });
  await story.change("charging", "growth", 20);
  await once("checkout", "POST /v1/billing/pay", { method: "card", ...plan("growth", 20) });
  await once("peso", MAYA_CHECKOUT, { seats: 15 });
  await sandbox.payCheckout({ checkout: await story.pay("webhook", plan("core", 10)) });
  await app.hearGateways();
}

/** Ten weeks of a demo seller, from START to END, which leave every kind of row and state. */
export async function playScenario(
  app: Installation,
  setClock: (time: Date) => void,
): Promise<Keepsakes> {
  const story = storyteller(app, setClock);
  const { admin, buy, call, kept, once, skipped, until } = story;
  const { sandbox } = app;
  await subscribe(app, story);

  // From here on all mail stays queued, and at least one of each kind is written.
  await until("11-10 08:00");
  skipped.push("send_mail");
  kept.webhookSecret = JSON.parse(await admin("webhooks", "add", app.endpoint.url)).secret;
  await admin(
    "trial",
    (await story.org("trial")).organizationId,
    "--plan",
    "growth",
    "--seats",
    "5",
  );
  await until("11-10 09:40");
  await story.change("carried", "core", 52);
  await buy("carried", topUp(300));
  await call("cancelling", "POST /v1/billing/cancel");
  const late = await story.pay("held", plan("core", 10));
  await admin("suspend", kept.organizations.held.organizationId);
  await sandbox.payCheckout({ checkout: late });
  const paymentMethodId = await story.cardOf("yearly");
  await call("yearly", `POST /v1/billing/methods/${paymentMethodId}/default`);
  await once("yearly", "POST /v1/billing/pay", {
    method: "saved_method",
    paymentMethodId,
    ...topUp(500),
  });
  const more = { newPlan: "scale", newSeats: 61, newCycle: "yearly", paymentMethodId };
  await once("yearly", "POST /v1/billing/upgrade", more);
  await reverse(app, story);

  // The gateway takes this renewal, but loses its answer and then denies having it.
  const email = addressOf("in-doubt");
  await sandbox.addFault({ email, kind: "error", when: "after", times: 1 });
  await sandbox.addFault({ email, kind: "stale", status: "not_found" });
  await sandbox.addFault({ email, kind: "webhook_drop" });
  await until("11-10 10:00");
  await sandbox.clearFaults({ email });

  skipped.push("deliver_event");
  await gatherPeople(app, story);
  await leaveUnfinished(app, story);
  return { ...kept, ...(await listUnfinished(app)) };
}
