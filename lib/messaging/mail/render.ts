import { html } from "hono/html";
import type { Letter, Letterhead, Row } from "./letter";

/** A name with a line break in it must not pass for a paragraph or a header of ours. */
export const oneLine = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, " ").trim();

const NOT_FOR_YOU = "One of our users gave us your address. Not meant for you?";

export function renderText(letter: Letter, { sender, footer, stop }: Letterhead): string {
  const { heading, paragraphs, rows = [], total, action, note } = letter;
  const blocks = [
    [heading],
    ...paragraphs.map((paragraph) => [paragraph]),
    [...rows, ...(total ? [total] : [])].map(([label, value]) => `${label}: ${value}`),
    [`${action.label}:`, action.url],
    note ? [note] : [],
    [sender, ...footer],
    stop ? [`${NOT_FOR_YOU} Stop this mail:`, stop.pageUrl] : [],
  ];
  const written = blocks.filter((lines) => lines.length > 0);
  return `${written.map((lines) => lines.map(oneLine).join("\n")).join("\n\n")}\n`;
}

// Mail programs drop style sheets, so every style is inline.
const STYLE = {
  body: "margin:0;padding:24px 12px;background:#f6f4ef;color:#1a1b33;font:16px/1.5 -apple-system,'Segoe UI',Roboto,Helvetica,Arial,sans-serif;overflow-wrap:anywhere",
  column: "max-width:560px;margin:0 auto",
  sender: "margin:0 4px 12px;font-weight:600",
  card: "padding:24px;background:#ffffff;border:1px solid #e3dfd5;border-radius:12px",
  heading: "margin:0 0 12px;font-size:22px;line-height:1.3",
  paragraph: "margin:0 0 12px",
  table: "width:100%;margin:16px 0 0;border-collapse:collapse;font-size:15px",
  label:
    "padding:8px 16px 8px 0;border-top:1px solid #e3dfd5;text-align:left;vertical-align:top;overflow-wrap:break-word",
  value:
    "padding:8px 0;border-top:1px solid #e3dfd5;text-align:right;vertical-align:top;min-width:110px",
  button:
    "display:inline-block;padding:12px 20px;background:#34379b;color:#ffffff;border-radius:8px;font-weight:600;text-decoration:none",
  small: "font-size:13px;color:#5b5c70",
};

type Markup = ReturnType<typeof html>;

// prettier-ignore
const row = ([label, value]: Row, strong: boolean): Markup => html`
<tr>
<th scope="row" style="${STYLE.label};${strong ? "font-weight:600" : "font-weight:400;color:#5b5c70"}">${oneLine(label)}</th>
<td style="${STYLE.value};font-weight:${strong ? 600 : 400}">${oneLine(value)}</td>
</tr>`;

/** The `html` tag escapes every value that is put into it. */
export function renderHtml(letter: Letter, { sender, footer, stop }: Letterhead): string {
  const { subject, heading, paragraphs, rows = [], total, action, note } = letter;
  const table = [...rows.map((each) => row(each, false)), ...(total ? [row(total, true)] : [])];
  // prettier-ignore
  return String(html`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1"><title>${oneLine(subject)}</title></head>
<body style="${STYLE.body}"><div style="${STYLE.column}">
<p style="${STYLE.sender}">${oneLine(sender)}</p>
<div style="${STYLE.card}">
<h1 style="${STYLE.heading}">${oneLine(heading)}</h1>
${paragraphs.map((text) => html`<p style="${STYLE.paragraph}">${oneLine(text)}</p>`)}
${table.length > 0 && html`<table style="${STYLE.table}">${table}</table>`}
<p style="margin:20px 0 0"><a href="${action.url}" style="${STYLE.button}">${action.label}</a></p>
${note && html`<p style="margin:16px 0 0;${STYLE.small}">${oneLine(note)}</p>`}
</div>
${footer.map((line) => html`<p style="margin:12px 4px 0;${STYLE.small}">${oneLine(line)}</p>`)}
${stop && html`<p style="margin:12px 4px 0;${STYLE.small}">${NOT_FOR_YOU} <a href="${stop.pageUrl}" style="color:inherit">Stop this mail</a></p>`}
</div></body>
</html>`);
}
