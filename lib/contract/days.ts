import { z } from "zod";
import { fields, optional, tidy } from "./fields";

const DAY_PROBLEM = "Send a day from 2000 to 2199 as YYYY-MM-DD, such as 2027-04-30.";

const day = optional(
  z.preprocess(
    (value) => (typeof value === "string" ? tidy(value) : value),
    z.iso.date({ error: DAY_PROBLEM }).refine((value) => /^2[01]/.test(value), DAY_PROBLEM),
  ),
);

export const dayRange = fields({
  from: day.describe("The first local day, as YYYY-MM-DD."),
  to: day.describe("The last local day, which is included."),
}).refine(({ from, to }) => !from || !to || from <= to, {
  path: ["to"],
  error: "The last day is before the first. Swap them.",
});
export type DayRange = z.infer<typeof dayRange>;
