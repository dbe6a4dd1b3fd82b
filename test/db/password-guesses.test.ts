import { afterAll, beforeAll, expect, test } from "vitest";
import { hashPassword } from "@/lib/identity/passwords";
import { signIn } from "@/lib/identity/sign-in";
import { knownBrowserCookie, limitPasswordGuesses } from "@/lib/identity/sign-in-limits";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

const password = "correct horse";
let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed({ env: { RATE_LIMIT_PER_MINUTE: "600" } })));
afterAll(() => bed.close());

const from = (address: string, cookie = "") => new Headers({ "x-forwarded-for": address, cookie });

const attempt = (email: string, typed: string, headers: Headers) =>
  signIn(bed.ctx, { email, password: typed }, headers).then(
    () => "in",
    (error) => error.code,
  );

function browserOf(email: string) {
  const { name, value } = knownBrowserCookie(bed.ctx, email);
  return `${name}=${value}`;
}

/** Guesses all at once, without the cost of hashing, and counts those that were checked. */
async function guess(email: string, times: number, headers: (nth: number) => Headers) {
  const user = await bed.ctx.db.user.findUniqueOrThrow({ where: { email } });
  const guesses = Array.from({ length: times }, (_, nth) =>
    limitPasswordGuesses(bed.ctx, headers(nth), user, async () => false),
  );
  return (await Promise.allSettled(guesses)).filter(({ status }) => status === "fulfilled").length;
}

test("a guesser is stopped after ten, and the owner gets in from elsewhere or from their browser", async () => {
  const { email } = await bed.createOrg({ password });
  const guesses = Array.from({ length: 13 }, (_, nth) =>
    attempt(nth % 2 ? email.toUpperCase() : email, "wrong", from(`2001:db8::${nth}`)),
  );
  expect((await Promise.all(guesses)).filter((code) => code === "unauthorized")).toHaveLength(10);
  expect(await attempt(email, password, from("2001:db8::ff"))).toBe("rate_limited");
  expect(await attempt(email, password, from("198.51.100.1"))).toBe("in");
  expect(await attempt(email, password, from("2001:db8::ff", browserOf(email)))).toBe("in");
});

test("guessers on many networks share a hundred, and shut out no place that the owner has used", async () => {
  const { email } = await bed.createOrg({ password });
  await attempt(email, password, from("198.51.100.1"));
  expect(await guess(email, 105, (nth) => from(`192.0.2.${nth}`))).toBe(100);

  const anywhere = "203.0.113.1";
  expect(await attempt(email, password, from("198.51.100.1"))).toBe("in");
  expect(await attempt(email, password, from(anywhere, browserOf(email)))).toBe("in");
  expect(await attempt(email, password, from(anywhere, browserOf("other@example.com")))).toBe(
    "rate_limited",
  );

  const passwordHash = await hashPassword(password);
  await bed.ctx.db.user.update({ where: { email }, data: { passwordHash } });
  expect(await attempt(email, password, from(anywhere))).toBe("in");
});

test("a copy of a known browser's cookie earns ten guesses, from anywhere", async () => {
  const { email } = await bed.createOrg({ password });
  const cookie = browserOf(email);
  expect(await guess(email, 12, (nth) => from(`192.0.2.${nth}`, cookie))).toBe(10);
});

test("a right password is not counted, and does not wipe out the wrong ones", async () => {
  const { email } = await bed.createOrg({ password });
  const office = () => from("198.51.100.7");
  await guess(email, 9, office);
  for (let time = 0; time < 3; time++) expect(await attempt(email, password, office())).toBe("in");
  expect(await guess(email, 3, office)).toBe(1);
});
