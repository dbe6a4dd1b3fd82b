import type { Cell } from "./sheet";
import type { Style } from "./typesetter";

export const BODY: Style = { size: 9.5, weight: 400, color: "#101828" };
export const STRONG: Style = { ...BODY, weight: 600 };
export const QUIET: Style = { ...BODY, color: "#475467" };
export const SMALL: Style = { ...QUIET, size: 8 };
export const SMALL_DARK: Style = { ...BODY, size: 8 };
export const TITLE: Style = { ...STRONG, size: 22 };
export const LEAD: Style = { ...STRONG, size: 13 };
export const WARNING: Style = { ...STRONG, color: "#93370d" };

export const left = (from: number, to: number, text: string | null, style: Style): Cell => ({
  from,
  to,
  texts: [[text, style]],
});

export const right = (from: number, to: number, text: string | null, style: Style): Cell => ({
  ...left(from, to, text, style),
  align: "right",
});
