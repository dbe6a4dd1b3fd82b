import { sum } from "@/lib/pricing/money";
import { openLogo } from "./logo";
import { Pen } from "./pen";
import { type Style, type TextLine, wrap } from "./typesetter";

const MARGIN = 56;
const FOOTER_HEIGHT = 24;
const RULE_COLOR = "#d0d5dd";

/** A column of a row. `from` and `to` are fractions of the width between the margins. */
export interface Cell {
  from: number;
  to: number;
  align?: "right";
  texts: [text: string | null, style: Style][];
}

interface SetCell extends Cell {
  lines: TextLine[];
}

/** Lays rows down the page, and starts a new page when one does not fit. */
export class Sheet {
  /** Runs at the top of each further page, to repeat a table's heading. */
  onNewPage: (() => void) | null = null;
  private y = MARGIN;
  private readonly pen: Pen;

  constructor(private readonly document: PDFKit.PDFDocument) {
    this.pen = new Pen(document);
  }

  space(height: number): void {
    this.y += height;
  }

  rule(from = 0): void {
    this.document
      .moveTo(this.x(from), this.y)
      .lineTo(this.x(1), this.y)
      .lineWidth(0.5)
      .stroke(RULE_COLOR);
  }

  /** Starts a new page unless this much room is left. */
  reserve(height: number): void {
    if (this.y + height <= this.bottom || this.y === MARGIN) return;
    this.document.addPage();
    this.y = MARGIN;
    this.onNewPage?.();
  }

  /** Stays on one page, unless it is taller than a page. */
  row(...cells: Cell[]): void {
    const columns = cells.map((cell) => this.set(cell));
    const tallest = Math.max(...columns.map(({ lines }) => sum(lines.map(({ height }) => height))));
    if (tallest < (this.bottom - MARGIN) / 2) this.reserve(tallest);
    for (;;) {
      this.y = Math.max(...columns.map((column) => this.pour(column, this.y, this.bottom)));
      if (columns.every(({ lines }) => lines.length === 0)) return;
      this.reserve(Infinity);
    }
  }

  /** Draws parts from the same height, and goes on below the tallest. They must fit the page. */
  beside(...parts: (() => unknown)[]): void {
    const top = this.y;
    const ends = parts.map((draw) => {
      this.y = top;
      draw();
      return this.y;
    });
    this.y = Math.max(...ends);
  }

  /** A PNG or a JPEG, as large as fits, against the right margin. */
  picture(bytes: Uint8Array, from: number, height: number): void {
    const fit: [number, number] = [this.x(1) - this.x(from), height];
    this.document.image(openLogo(this.document, bytes), this.x(from), this.y, {
      fit,
      align: "right",
    });
    this.y += height;
  }

  /** A square of dark and light cells against the right margin, which opens `url` when tapped. */
  matrix(rows: boolean[][], size: number, url: string): void {
    const [x, cell] = [this.x(1) - size, size / rows.length];
    // Written in one go: pdfkit's `rect` for each cell would cost more than all of the text.
    const cells = rows.flatMap((row, down) =>
      row.map((dark, across) => (dark ? `${across} ${down} 1 1 re ` : "")),
    );
    this.document.save().transform(cell, 0, 0, cell, x, this.y).addContent(cells.join(""));
    this.document.fill("#000000").restore().link(x, this.y, size, size, url);
    this.y += size;
  }

  /** Call it when the number of pages is known. */
  footers(cellsOf: (page: number, pages: number) => Cell[]): void {
    const { count } = this.document.bufferedPageRange();
    for (let page = 1; page <= count; page++) {
      this.document.switchToPage(page - 1);
      for (const cell of cellsOf(page, count)) {
        this.pour(this.set(cell), this.bottom + FOOTER_HEIGHT, Infinity);
      }
    }
  }

  end(): void {
    this.pen.embedFont();
    this.document.end();
  }

  private get bottom(): number {
    return this.document.page.height - MARGIN - FOOTER_HEIGHT;
  }

  private x(fraction: number): number {
    return MARGIN + fraction * (this.document.page.width - 2 * MARGIN);
  }

  private set(cell: Cell): SetCell {
    const width = this.x(cell.to) - this.x(cell.from);
    const lines = cell.texts.flatMap(([text, style]) => wrap(text ?? "", style, width));
    return { ...cell, lines };
  }

  /** Draws and removes the lines that fit above `bottom`, and returns where they end. */
  private pour({ lines, from, to, align }: SetCell, top: number, bottom: number): number {
    let y = top;
    for (let [line] = lines; line && y + line.height <= bottom; [line] = lines) {
      this.pen.draw(line, align === "right" ? this.x(to) - line.width : this.x(from), y);
      y += line.height;
      lines.shift();
    }
    return y;
  }
}
