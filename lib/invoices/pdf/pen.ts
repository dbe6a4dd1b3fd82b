import { constants, deflateSync } from "node:zlib";
import type { Glyph } from "./shape";
import { ASCENT, BOUNDS, DESCENT, trueType } from "./truetype";
import type { TextLine } from "./typesetter";

const BASELINE = 1.1;
const FONT = { id: "F1", name: "NYOTAA+NotoSans" };
const SYMBOLIC = 4;
/** The most that one block of a character map may hold. */
const MAP_BLOCK = 100;

const hex = (code: number): string => code.toString(16).padStart(4, "0");
const utf16 = (text: string): string =>
  text.split("").reduce((all, unit) => all + hex(unit.charCodeAt(0)), "");

/** Tells a viewer which text each glyph stands for. */
function characterMap(glyphs: Glyph[]): string {
  const pairs = glyphs.map(({ text }, n) => `<${hex(n + 1)}><${utf16(text)}>`);
  const blocks: string[] = [];
  while (pairs.length > 0) {
    const block = pairs.splice(0, MAP_BLOCK);
    blocks.push(`${block.length} beginbfchar`, ...block, "endbfchar");
  }
  return [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000><ffff> endcodespacerange",
    ...blocks,
    "endcmap CMapName currentdict /CMap defineresource pop end end",
  ].join("\n");
}

/**
 * Writes a document's text in one font, made of the glyphs that it uses. pdfkit would embed a font
 * for each file, and Han characters are spread over a hundred.
 */
export class Pen {
  private readonly glyphs: Glyph[] = [];
  private readonly codes = new Map<string, string>();
  private readonly font: PDFKit.PDFKitReference;

  constructor(private readonly document: PDFKit.PDFDocument) {
    this.font = document.ref({ Type: "Font", Subtype: "Type0", BaseFont: FONT.name });
  }

  draw({ glyphs, style }: TextLine, left: number, top: number): void {
    let shown = "";
    for (const glyph of glyphs) {
      shown += this.codeOf(glyph) + (glyph.kerning ? `>${glyph.kerning}<` : "");
    }
    (this.document.page.fonts as Record<string, unknown>)[FONT.id] = this.font;
    // pdfkit turns the page over so that y runs down, and this turns the text back.
    const place = `1 0 0 -1 ${left.toFixed(2)} ${(top + style.size * BASELINE).toFixed(2)} Tm`;
    this.document
      .fillColor(style.color)
      .addContent(`BT /${FONT.id} ${style.size} Tf ${place} [<${shown}>] TJ ET`);
  }

  /** Call it after the last text. */
  embedFont(): void {
    const { glyphs } = this;
    const file = trueType(glyphs);
    const descriptor = this.add({
      Type: "FontDescriptor",
      FontName: FONT.name,
      Flags: SYMBOLIC,
      FontBBox: BOUNDS,
      ItalicAngle: 0,
      Ascent: ASCENT,
      Descent: DESCENT,
      CapHeight: 714,
      StemV: 0,
      FontFile2: this.add(
        { Length1: file.length, Filter: "FlateDecode" },
        // pdfkit's own level is slower, and saves little.
        deflateSync(file, { level: constants.Z_BEST_SPEED }),
      ),
    });
    const descendant = this.add({
      Type: "Font",
      Subtype: "CIDFontType2",
      BaseFont: FONT.name,
      // pdfkit writes a plain string as a name.
      CIDSystemInfo: {
        Registry: new String("Adobe"),
        Ordering: new String("Identity"),
        Supplement: 0,
      },
      FontDescriptor: descriptor,
      W: [1, glyphs.map(({ width }) => width)],
      CIDToGIDMap: "Identity",
    });
    Object.assign(this.font.data, {
      Encoding: "Identity-H",
      DescendantFonts: [descendant],
      ToUnicode: this.add({}, Buffer.from(characterMap(glyphs))),
    });
    this.font.end(undefined);
  }

  private codeOf(glyph: Glyph): string {
    let code = this.codes.get(glyph.key);
    if (!code) this.codes.set(glyph.key, (code = hex(this.glyphs.push(glyph))));
    return code;
  }

  private add(dictionary: object, stream?: Buffer): PDFKit.PDFKitReference {
    const reference = this.document.ref(dictionary);
    reference.end(stream);
    return reference;
  }
}
