import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { fileOf, readEntries } from "@/test/release/files";
import { type Installation, install } from "@/test/release/installation";
import { END, type Keepsakes, on } from "@/test/release/story";

// That release kept no disputes, and no note of what a change replaced. A migration works them out.
const RELEASE = "0500f19";
const { organizations } = readEntries(fileOf(RELEASE, "keepsakes.jsonl")) as Keepsakes;
let app: Installation;

beforeAll(async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: END });
  app = await install(RELEASE);
});
afterAll(async () => {
  await app.close();
  vi.useRealTimers();
});

const read = async (name: string, path = "subscription") =>
  (await app.call(organizations[name], `GET /v1/billing/${path}`)).data;
const admin = async (...args: string[]) =>
  (await app.admin(...args)).output.replaceAll("\u00a0", " ");

it("previews and then undoes a change that the release stored", async () => {
  const [{ reference, purpose }] = await read("yearly", "payments");
  expect(purpose).toBe("change");
  const preview = await admin("refund", reference, "--dry-run");
  for (const words of [
    "nothing was sent or changed",
    "The earlier plan and dates return.",
    "Returned: KES 500 of credit",
    "Afterwards: Scale, 60 seats, yearly through 16 September 2027, and KES 500 of credit.",
    // 60 seats at 200 for ten months, less the credit.
    "Next charge: KES 119,500 on 16 September 2027, charged to Visa ending 4081.",
  ]) {
    expect(preview).toContain(words);
  }
  expect((await read("yearly")).seats).toBe(61);

  await admin("refund", reference, "--manual", "--sent-by", "bank transfer");
  expect(await read("yearly")).toMatchObject({
    seats: 60,
    creditBalance: 500,
    currentPeriodStart: on("09-16 09:00").toISOString(),
  });
});

it("knows the release's disputes, and does not charge their cards", async () => {
  const disputes = await app.ctx.db.dispute.findMany({ orderBy: { status: "asc" } });
  expect(disputes).toMatchObject([
    { organizationId: organizations.disputed.organizationId, status: "open", blocksCard: true },
    { organizationId: organizations["charged-back"].organizationId, status: "lost" },
  ]);
  expect((await read("disputed")).nextCharge.needsAction).toBe("card_disputed");
});

it("does not charge a renewal that the release's refund brought forward", async () => {
  expect((await read("refunded")).nextCharge.needsAction).toBe("brought_forward");
  expect((await read("renewed")).nextCharge.needsAction).toBeNull();
});
