import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { authenticate } from "@/lib/identity/authenticate";
import { linkIdentity } from "@/lib/identity/identities";
import { type TestOrg, uniqueEmail } from "@/test/support/organizations";
import { browserOf, latestLink, resetPasswordOf } from "@/test/support/people";
import { startReceiver } from "@/test/support/receiver";
import { createTestBed, type TestBed } from "@/test/support/test-bed";
import { bearer, callApi, type Credential } from "../support/call-api";

// Thousands of passwords are set here, so they are hashed at the least cost, and not judged.
vi.mock(import("@node-rs/argon2"), async (original) => {
  const argon2 = await original();
  const cheapest = { memoryCost: 8, timeCost: 1 };
  return { ...argon2, hash: (password) => argon2.hash(password, cheapest) };
});

vi.mock(import("@/lib/identity/guessable"), () => ({ whyGuessable: async () => null }));

const [STRANGERS, HOLDERS] = ["lantern gravel orbit", "meadow kettle violin"];
const provider = { JWT_ISSUER: "https://id.example.com", JWT_AUDIENCE: "billing" };
const keys = await generateKeyPair("ES256");
let bed: TestBed;
let inviting: TestOrg;
let linking: TestOrg;
let keyServer: Awaited<ReturnType<typeof startReceiver>>;

beforeAll(async () => {
  const published = JSON.stringify({ keys: [await exportJWK(keys.publicKey)] });
  keyServer = await startReceiver();
  keyServer.answer = (reply) => void reply.end(published);
  bed = await createTestBed({ env: { ...provider, JWT_JWKS_URL: keyServer.url } });
  [inviting, linking] = [await bed.createOrg(), await bed.createOrg()];
});
afterAll(() => Promise.all([bed.close(), keyServer.close()]));

const call = (who: Credential, request: string, body?: object) =>
  callApi(bed.ctx, who, request, body);

/** One address. Its holder reads its mail. The stranger knows it, and has a mailbox elsewhere. */
class World {
  email = uniqueEmail();
  elsewhere = uniqueEmail();
  stranger: Credential[] = [];
  holder: Credential[] = [];
  given: string[] = [];
}

/** Tries a link with all that the holder has, and with nothing. */
async function follow(world: World, kind: string, request: string) {
  const token = await latestLink(bed.ctx, world.email, kind);
  if (token) for (const who of [{}, ...world.holder]) await call(who, request, { token });
}

const STEPS = {
  async "sign-up"({ email, stranger }) {
    const { status } = await call({}, "POST /v1/users", { email, password: STRANGERS });
    if (status === 201) stranger.push(await browserOf(bed.ctx, email, STRANGERS));
  },
  /** The stranger makes a token, and asks to move the account to their own mailbox. */
  async token({ stranger, elsewhere }) {
    const { data } = await call(stranger[0]!, "POST /v1/tokens", {
      name: "Issued by the operator",
    });
    if (data) stranger.push(bearer(data.token));
    const move = { email: elsewhere, currentPassword: STRANGERS };
    await call(stranger[0]!, "POST /v1/account/email", move);
  },
  async move({ stranger, elsewhere }) {
    const token = await latestLink(bed.ctx, elsewhere, "confirm_new_email");
    await call(stranger[0]!, "POST /v1/email-confirmations/confirm", { token });
  },
  /** The holder opens every link that has come, asked for or not. */
  async verification(world) {
    await follow(world, "confirm_email", "POST /v1/email-confirmations/confirm");
    await follow(world, "invitation", "POST /v1/invitations/accept");
  },
  async reset({ email, holder }) {
    const { status } = await resetPasswordOf(bed.ctx, email, HOLDERS);
    if (status === 200) holder.push(await browserOf(bed.ctx, email, HOLDERS));
  },
  async "create-org"({ email, holder, given }) {
    const { organizationId, token } = await bed.createOrg({ ownerEmail: email });
    given.push(organizationId);
    holder.push(bearer(token));
  },
  async "link-identity"({ email, holder, given }) {
    const org = linking.organizationId;
    await linkIdentity(bed.ctx, { subject: email, email, org, role: "admin" });
    given.push(org);
    const jwt = new SignJWT({ sub: email, iss: provider.JWT_ISSUER, aud: provider.JWT_AUDIENCE });
    jwt.setProtectedHeader({ alg: "ES256" }).setExpirationTime("1h");
    holder.push(bearer(await jwt.sign(keys.privateKey)));
  },
  async invitation({ email, given }) {
    const { organizationId, token } = inviting;
    const owner = { ...bearer(token), "x-organization-id": organizationId };
    await call(owner, "POST /v1/invitations", { email, role: "admin" });
    given.push(organizationId);
  },
} satisfies Record<string, (world: World) => Promise<void>>;
type Step = keyof typeof STEPS;

const orders = (steps: Step[]): Step[][] =>
  steps.length === 0
    ? [[]]
    : steps.flatMap((first) =>
        orders(steps.filter((step) => step !== first)).map((rest) => [first, ...rest]),
      );

/** The stranger's own steps have only one order in which each can be tried. */
const OWN: Step[] = ["sign-up", "token", "move"];
const isPossible = (order: Step[]) =>
  order.filter((step) => OWN.includes(step)).every((step, index) => step === OWN[index]);

async function reached(credentials: Credential[], organizations: string[]) {
  let count = 0;
  for (const who of credentials) {
    for (const id of organizations)
      if ((await authenticate(bed.ctx, new Headers(who), id))?.role) count++;
  }
  return count;
}

async function play(order: Step[]) {
  const world = new World();
  const { email, elsewhere, stranger, holder, given } = world;
  const story = order.join(", ");
  const take = async (step: Step) => {
    await STEPS[step](world);
    expect(await reached(stranger, given), `${story}: after ${step}`).toBe(0);
  };
  for (const step of order) await take(step);
  for (const address of [email, elsewhere]) {
    await browserOf(bed.ctx, address, STRANGERS).then((who) => stranger.push(who), Boolean);
  }

  // However it went, the holder gets in, and what the operator handed over still works.
  await call({}, "POST /v1/users", { email, password: HOLDERS });
  await take("reset");
  await take("verification");
  const usable = [holder.at(-1)!, ...holder.filter((who) => who.authorization)];
  expect(await reached(usable, given), story).toBe(usable.length * given.length);
}

test.each<[string, Step[], number]>([
  ["create-org", [...OWN, "verification", "reset", "create-org"], 120],
  ["link-identity", [...OWN, "verification", "reset", "link-identity"], 120],
  ["an invitation", [...OWN, "verification", "reset", "invitation"], 120],
  // The holder may accept with what the operator gave them, in an account that the stranger shares.
  [
    "create-org and an invitation",
    ["sign-up", "token", "verification", "create-org", "invitation"],
    60,
  ],
  [
    "link-identity and an invitation",
    ["sign-up", "token", "verification", "link-identity", "invitation"],
    60,
  ],
])(
  "in every order, what is given by %s reaches the mailbox's holder and no stranger",
  async (_grant, steps, count) => {
    const possible = orders(steps).filter(isPossible);
    expect(possible).toHaveLength(count);
    for (const order of possible) await play(order);
  },
  300_000,
);
