import { LineBreaker } from "linebreak";
import { withoutHidden } from "@/lib/platform/text";
import { sum } from "@/lib/pricing/money";
import { createFontFinder, type Weight } from "./fonts";
import { analyze, type Paragraph, type Run, visualRuns } from "./runs";

export interface Style {
  size: number;
  weight: Weight;
  color: string;
}

export interface TextLine {
  style: Style;
  width: number;
  height: number;
  runs: Run[];
}

const LEADING = 1.5;
const BASELINE = 1.1;

const withoutEndSpaces = (line: Run[]): Run[] =>
  line.slice(0, line.findLastIndex(({ text }) => text !== " ") + 1);

/** pdfkit sets text in one font and one direction. This sets any mix of them. */
export class Typesetter {
  private readonly findFont = createFontFinder();

  constructor(private readonly document: PDFKit.PDFDocument) {}

  /** Breaks text into lines no wider than `width`. */
  wrap(text: string, style: Style, width: number): TextLine[] {
    return withoutHidden(text)
      .normalize("NFC")
      .split(/\r\n|[\r\n\u2028\u2029]/)
      .map((line) => line.replace(/[ \p{Cc}]+/gu, " ").trim())
      .filter(Boolean)
      .flatMap((line) => this.fill(analyze(line, style.weight, this.findFont), style, width));
  }

  draw({ runs, style }: TextLine, left: number, top: number): void {
    let x = left;
    for (const run of runs) {
      this.select(run, style)
        .fillColor(style.color)
        .text(run.text, x, top + style.size * BASELINE, {
          lineBreak: false,
          baseline: "alphabetic",
        });
      x += this.widthOf(run, style);
    }
  }

  private fill(paragraph: Paragraph, style: Style, width: number): TextLine[] {
    const set = (characters: Run[]): TextLine => {
      const runs = visualRuns(paragraph, withoutEndSpaces(characters));
      const widths = runs.map((run) => this.widthOf(run, style));
      return { runs, style, width: sum(widths), height: style.size * LEADING };
    };
    const lines: Run[][] = [];
    const add = (piece: Run[]): void => {
      const last = lines.at(-1);
      if (last && set([...last, ...piece]).width <= width) last.push(...piece);
      else if (piece.length === 1 || set(piece).width <= width) lines.push([...piece]);
      else piece.forEach((character) => add([character]));
    };
    let start = 0;
    for (const { position } of new LineBreaker(paragraph.text)) {
      add(paragraph.characters.filter(({ index }) => start <= index && index < position));
      start = position;
    }
    return lines.map(set);
  }

  private widthOf(run: Run, style: Style): number {
    return this.select(run, style).widthOfString(run.text);
  }

  private select({ font }: Run, { size }: Style): PDFKit.PDFDocument {
    // pdfkit takes an open fontkit font, which its types do not say.
    return this.document.font(font as unknown as Uint8Array, size);
  }
}
