const LONG = new Intl.DateTimeFormat("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });

/** "April 2027" for "2027-04". */
export const monthName = (month: string): string => LONG.format(new Date(`${month}-01`));
