import { PDFiumLibrary } from "@hyzyla/pdfium";
import jsQR from "jsqr";

/** Draws each page as a viewer would, with four bytes to a pixel. */
async function pictures(bytes: Uint8Array) {
  const library = await PDFiumLibrary.init();
  const document = await library.loadDocument(new Uint8Array(bytes));
  const drawn = [];
  for (const page of document.pages())
    drawn.push(await page.render({ scale: 2, render: "bitmap" }));
  document.destroy();
  library.destroy();
  return drawn;
}

/** What a scanner reads from the pages. */
export async function scanPdf(bytes: Uint8Array): Promise<string[]> {
  return (await pictures(bytes)).flatMap(
    ({ data, width, height }) =>
      jsQR(new Uint8ClampedArray(data), width, height, { inversionAttempts: "dontInvert" })?.data ??
      [],
  );
}

/** How much darker than blank paper the pages are. */
export async function inkOf(bytes: Uint8Array): Promise<number> {
  let ink = 0;
  for (const { data } of await pictures(bytes)) for (const byte of data) ink += 255 - byte;
  return ink;
}
