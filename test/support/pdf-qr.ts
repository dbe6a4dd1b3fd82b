import { PDFiumLibrary } from "@hyzyla/pdfium";
import jsQR from "jsqr";

/** Draws each page as a viewer would, and gives what a scanner reads from the pictures. */
export async function scanPdf(bytes: Uint8Array): Promise<string[]> {
  const library = await PDFiumLibrary.init();
  const document = await library.loadDocument(new Uint8Array(bytes));
  const codes: string[] = [];
  for (const page of document.pages()) {
    const { data, width, height } = await page.render({ scale: 2, render: "bitmap" });
    const code = jsQR(new Uint8ClampedArray(data), width, height, {
      inversionAttempts: "dontInvert",
    });
    if (code) codes.push(code.data);
  }
  document.destroy();
  library.destroy();
  return codes;
}
