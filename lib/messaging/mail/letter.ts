export type Row = readonly [label: string, value: string];

/** One mail, described once. Every string is plain text, whoever wrote it. */
export interface Letter {
  subject: string;
  heading: string;
  paragraphs: string[];
  /** A small table. Its `total`, if any, is set apart. */
  rows?: Row[];
  total?: Row;
  /** The one next step. */
  action: { label: string; url: string };
  /** Small print below the action. */
  note?: string;
}

/** Who a letter is from, and why its reader gets it. */
export interface Letterhead {
  sender: string;
  footer: string[];
  /** For a reader who may not want it. */
  stop?: { pageUrl: string; oneClickUrl: string };
}
