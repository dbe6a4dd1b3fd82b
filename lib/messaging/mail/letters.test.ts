import { expect, test } from "vitest";
import { renderHtml, renderText } from "./render";
import { sampleLetter, SAMPLES } from "./testing/samples";

const head = { sender: "Nyota Billing", footer: [] };
const BILLING = "https://billing.example.com/billing?org=org_1";
const RENEWAL = `${BILLING}&pay=renewal`;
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
  ],
  credited: [PAYMENT, "KES 1,333 is now credit", "The subscription changed"],
  noMethod: [RENEWAL, "KES 3,000", "1 May 2027 at 01:30 Nairobi time", "by card or M-Pesa"],
  prompt: [RENEWAL, "a prompt to M-Pesa 0712 345 678"],
  noPrompt: [RENEWAL, "No M-Pesa prompt"],
  expiring: [RENEWAL, "(Visa ending 4081) will have expired"],
  blocked: [RENEWAL, "will not try it again"],
  declined: [RENEWAL, "Insufficient funds.", "until 8 May 2027", "again on 2 May 2027"],
  untried: [RENEWAL, "has not been paid yet", "until 8 May 2027"],
  challenge: [SAMPLES.challenge.url, "KES 3,000"],
  suspended: [RENEWAL, "KES 3,000", "7 June 2027"],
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
  const kenyanOnly = ["prompt", "noPrompt", "expiring", "blocked", "challenge"];
  const notices = Object.entries(SAMPLES).filter(([name]) => !kenyanOnly.includes(name));
  const letters = JSON.stringify(
    await Promise.all(notices.map(([, notice]) => sampleLetter(notice, "PHP"))),
  );
  expect(letters).not.toMatch(/M-Pesa|KES|card|saved|Nairobi/i);
  expect(letters).toContain("₱3,000.00");
  expect(letters).toContain("1 May 2027 at 06:30 Manila time");
});

test("a name stays text", async () => {
  const letter = await sampleLetter(SAMPLES.held, "KES", '<a href="x">A & B</a>\n\nPay here');
  expect(renderHtml(letter, head)).toContain(
    "&lt;a href=&quot;x&quot;&gt;A &amp; B&lt;/a&gt; Pay here",
  );
  expect(renderHtml(letter, head).match(/<a /g)).toHaveLength(1);
  expect(renderText(letter, head)).toContain('put <a href="x">A & B</a> Pay here on hold');
});
