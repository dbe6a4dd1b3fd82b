import { expect, test } from "vitest";
import { variedHan } from "@/test/support/han";
import { inkOf } from "@/test/support/pdf-picture";
import { pdfPages } from "@/test/support/pdf-text";
import { png } from "@/test/support/png";
import type { Printout } from "./printout";
import { renderInvoice } from "./render";

const party = { name: "Demo Seller", address: null, email: null, taxPin: null };

const invoice: Printout = {
  kind: "invoice",
  number: "INV-000007",
  reference: "NI-1",
  total: 9.99,
  currency: "PHP",
  issuedAt: "2027-03-31T16:30:00.000Z",
  seller: party,
  buyer: { ...party, name: "Peñafrancia Ромашка 北京" },
  lines: [{ description: "Pro", amount: 9.99 }],
  vat: null,
  method: null,
  corrects: null,
  notice: null,
};

test("shows names, pesos and the local date, in the same bytes every time", async () => {
  const bytes = await renderInvoice(invoice);
  const [page, ...more] = await pdfPages(bytes);
  expect(more).toEqual([]);
  expect(page).toContain("Peñafrancia Ромашка 北京");
  expect(page).toContain("₱9.99 paid on 1 April 2027");
  expect(bytes.equals(await renderInvoice(invoice))).toBe(true);
});

test.each([
  "Ngũgĩ Łódź Nguyễn office",
  "Ελληνική Ромашка",
  "شركة النور",
  "חברת (אור) טוב",
  "የኢትዮጵያ ንግድ",
  "भारत किराना",
  "บริษัท น้ำดื่มไทย",
  "北京星辰 臺灣體育 株式会社さくら 한국상사",
  "Duka 😀👍🏽",
])("%s is copied out as it was typed", async (name) => {
  const [page] = await pdfPages(await renderInvoice({ ...invoice, buyer: { ...party, name } }));
  expect(page).toContain(name);
});

test("Han characters from a hundred font files keep their order, in one embedded font", async () => {
  const address = variedHan(500);
  const bytes = await renderInvoice({ ...invoice, buyer: { ...party, address } });
  const text = (await pdfPages(bytes)).join("").replaceAll(" ", "");
  // No font has the rarest ones.
  expect(text).toMatch(new RegExp(address.replace(/./g, "[$&\ufffd]")));
  expect(text.match(/\p{sc=Han}/gu)?.length).toBeGreaterThan(400);
  expect(bytes.toString("latin1").match(/\/FontFile2/g)).toHaveLength(1);
});

test.each([
  ["marks piled on one letter", `a${"\u0302".repeat(499)}`],
  ["one endless syllable", `${"क्".repeat(249)}कि`],
])("an address of %s is drawn", async (_, address) => {
  const [page] = await pdfPages(await renderInvoice({ ...invoice, buyer: { ...party, address } }));
  expect(page).toContain("Total paid ₱9.99");
});

test("a viewer draws each character's own shape, in each weight", async () => {
  const ink = async (name: string, address: string) =>
    inkOf(await renderInvoice({ ...invoice, buyer: { ...party, name, address } }));
  const [one, three] = ["一".repeat(20), "三".repeat(20)];
  const plain = await ink("A", "A");
  const [oneStroke, threeStrokes] = [await ink("A", one), await ink("A", three)];
  expect(oneStroke).toBeGreaterThan(plain);
  expect(threeStrokes - plain).toBeGreaterThan(2 * (oneStroke - plain));
  expect((await ink(three, "A")) - plain).toBeGreaterThan(1.2 * (threeStrokes - plain));
});

test("many lines go on under a repeated heading, and none is lost", async () => {
  const lines = Array.from({ length: 60 }, (_, n) => ({ description: `Item ${n}.`, amount: 1 }));
  const pages = await pdfPages(await renderInvoice({ ...invoice, lines, total: 60 }));
  expect(pages.length).toBeGreaterThan(1);
  pages.forEach((page, index) => {
    if (page.includes("Item")) expect(page).toContain("Description Qty Unit price Amount");
    expect(page).toContain(`Page ${index + 1} of ${pages.length}`);
  });
  expect(pages.join(" ").match(/Item \d+\./g)).toEqual(lines.map((line) => line.description));
});

test("a word wider than its column, and an address taller than a page, are kept whole", async () => {
  const address = Array.from({ length: 80 }, () => "Ж").join("\n");
  const buyer = { ...party, name: "W".repeat(200), address };
  const text = (await pdfPages(await renderInvoice({ ...invoice, buyer }))).join(" ");
  expect(text.match(/W/g)).toHaveLength(200);
  expect(text).not.toContain("W".repeat(30));
  expect(text.match(/Ж/g)).toHaveLength(80);
});

test("a stored name cannot turn its line around", async () => {
  const named = (name: string) => renderInvoice({ ...invoice, buyer: { ...party, name } });
  expect((await named("Acme \u202eTrading Ltd")).equals(await named("Acme Trading Ltd"))).toBe(
    true,
  );
});

test("the seller's logo is printed, also from a copy that another thread would get", async () => {
  const printout = structuredClone({ ...invoice, logo: png(300, 100) });
  expect((await renderInvoice(printout)).toString("latin1")).toMatch(/\/Image[^>]*\/Width 300/);
});

test("a transparent logo is the same the second time, and gives way to another", async () => {
  const withLogo = (width: number) => renderInvoice({ ...invoice, logo: png(width, 100) });
  const [wide, wideAgain, narrow] = [await withLogo(200), await withLogo(200), await withLogo(100)];
  expect(wideAgain.equals(wide)).toBe(true);
  const plain = await inkOf(await renderInvoice(invoice));
  expect(((await inkOf(wide)) - plain) / ((await inkOf(narrow)) - plain)).toBeCloseTo(2, 1);
});

test("a pro forma has no number, and says what to pay and where", async () => {
  const payTo = ["M-Pesa Paybill 600000", "Account 12345678"];
  const order = { kind: "pro_forma", number: null, payBy: "2027-04-15T06:00:00Z", payTo } as const;
  const [page] = await pdfPages(await renderInvoice({ ...invoice, ...order }));
  expect(page).toContain("₱9.99 to pay by 15 April 2027");
  expect(page).toContain("How to pay us M-Pesa Paybill 600000 Account 12345678");
  expect(page).not.toMatch(/paid|Number/);
});
