import { expect, test } from "vitest";
import { renderHtml, renderText } from "./render";
import { sampleLetter, SAMPLES } from "./testing/samples";

const head = { sender: "Nyota Billing", footer: [] };
const BILLING = "https://billing.example.com/billing?org=org_1";
const RENEWAL = "https://billing.example.com/pay/abc";
const PAYMENT = `https://billing.example.com/billing/payments/${SAMPLES.receipt.reference}?org=org_1`;

const EXPECTED: Record<keyof typeof SAMPLES, [link: string, ...words: string[]]> = {
  receipt: [
    PAYMENT,
    "KES 1,333",
    "11 April 2027",
    "Visa ending 4081",
    "−KES 667",
    "KES 183.86 VAT",
    "until 1 May 2027",
    "INV-000012",
    "charge KES 2,600 to Visa ending 4081 on 1 May 2027",
  ],
  credited: [
    BILLING,
    "did not change your plan to Growth, 20 seats",
    "The subscription changed",
    "KES 1,333 became credit",
    "choose it again",
  ],
  noMethod: [
    RENEWAL,
    "Pay KES 2,600",
    "−KES 400",
    "1 May 2027 at 01:30 Nairobi time",
    "by M-Pesa or card",
  ],
  prompt: [RENEWAL, "a prompt to M-Pesa 0712 345 678 on 1 May 2027"],
  noPrompt: [RENEWAL, "No M-Pesa prompt"],
  expiring: [RENEWAL, "Visa ending 4081 will have expired"],
  blocked: [RENEWAL, "will not try it again"],
  disputed: [RENEWAL, "was disputed, so we will not charge it"],
  broughtForward: [RENEWAL, "not charged automatically", "change your plan"],
  yearly: [BILLING, "charge KES 2,600 to Visa ending 4081 on 1 May 2027"],
  dearer: [BILLING, "costs more", "KES 2,600, after KES 400 from your credit, due on 1 May 2027"],
  otherMethod: [BILLING, "a prompt for KES 2,600 to M-Pesa 0712 345 678"],
  discounted: [
    RENEWAL,
    "KES 3,000",
    "Coupon WELCOME: 25% off for 3 months",
    "−KES 750",
    "Pay KES 1,850",
  ],
  free: [BILLING, "Your coupon pays for the renewal on 1 May 2027", "−KES 3,000"],
  priceUp: [
    BILLING,
    "going up",
    "charge KES 2,600",
    "From 1 May 2027, Demo Company pays KES 3,400 a month",
    "KES 3,000",
  ],
  priceStays: [BILLING, "It will not apply", "charge KES 2,600"],
  declined: [
    RENEWAL,
    "Pay KES 2,600",
    "Insufficient funds.",
    "until 8 May 2027",
    "2 May 2027 at 01:30 Nairobi time, we will try Visa",
  ],
  untried: [RENEWAL, "has not been paid", "not charged automatically", "until 8 May 2027"],
  challenge: [SAMPLES.challenge.url, "KES 3,000", RENEWAL],
  suspended: [RENEWAL, "Pay KES 2,600", "7 June 2027"],
  released: [BILLING, "charge KES 2,600"],
  resumed: [BILLING, "charge KES 2,600 to Visa ending 4081 on 1 May 2027"],
  held: [BILLING, "contact us"],
  cancelled: [BILLING, "until 1 May 2027"],
  ended: [BILLING, "its renewal was not paid"],
  refunded: [PAYMENT, "KES 1,333 was sent back to Visa ending 4081"],
};

test.each(Object.entries(EXPECTED))(
  "%s gives its facts and one link, in text and HTML",
  async (name, [link, ...words]) => {
    const letter = await sampleLetter(SAMPLES[name as keyof typeof SAMPLES]);
    const [text, html] = [renderText(letter, head), renderHtml(letter, head)];
    for (const body of [text, html]) {
      for (const word of words) expect(body.replaceAll("\u00a0", " ")).toContain(word);
      expect(body).not.toMatch(/undefined|null|false|\[object/);
    }
    expect(text).toContain(`\n${link}\n`);
    expect(html.match(/href="[^"]*"/g)).toEqual([`href="${link.replaceAll("&", "&amp;")}"`]);
  },
);

test("a Philippine organization reads pesos and Manila time, and nothing of M-Pesa or saved cards", async () => {
  const kenyanOnly = [
    "prompt",
    "noPrompt",
    "expiring",
    "blocked",
    "challenge",
    "disputed",
    "declined",
    "yearly",
    "otherMethod",
  ];
  const notices = Object.entries(SAMPLES).filter(([name]) => !kenyanOnly.includes(name));
  const letters = JSON.stringify(
    await Promise.all(notices.map(([, notice]) => sampleLetter(notice, "PHP"))),
  );
  expect(letters).not.toMatch(/M-Pesa|KES|card|saved|Nairobi/i);
  expect(letters).toContain("Pay ₱2,600.00");
  expect(letters).toContain("1 May 2027 at 06:30 Manila time");
});

test("a renewal that a coupon made free is not put down to credit", async () => {
  expect(JSON.stringify(await sampleLetter(SAMPLES.free))).not.toMatch(/credit/i);
});

test("a name stays text", async () => {
  const letter = await sampleLetter(SAMPLES.held, "KES", '<a href="x">A & B</a>\n\nPay here');
  expect(renderHtml(letter, head)).toContain(
    "&lt;a href=&quot;x&quot;&gt;A &amp; B&lt;/a&gt; Pay here",
  );
  expect(renderHtml(letter, head).match(/<a /g)).toHaveLength(1);
  expect(renderText(letter, head)).toContain('put <a href="x">A & B</a> Pay here on hold');
});
