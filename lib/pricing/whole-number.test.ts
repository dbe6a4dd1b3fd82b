import { expect, test } from "vitest";
import { readWholeNumber } from "./whole-number";

test.each([
  "5000",
  " 5,000 ",
  "5 000",
  "5\u00a0000",
  "KES 5,000",
  "KES5000",
  "Ksh5000/=",
  "Ksh. 5000/=",
  "Kshs.5,000.00/-",
  "K.Sh 5000 /=",
  "Sh5,000/\u2013",
  "5000 KES",
  "5000ksh",
  "5,000 bob",
  "5000.00",
  "\u200e５０００",
])("reads %j as 5000", (typed) => expect(readWholeNumber(typed, 3, 10_000)).toBe(5000));

test.each(["Ksh500/=", "KES1500", "Ksh1,500"])("no digit of %j is taken for a letter", (typed) =>
  expect(readWholeNumber(typed, 3, 10_000)).toBe(Number(typed.replace(/\D/g, ""))),
);

test.each(["", "2", "10001", "50.5", "5.000", "50,00", "-50", "1e3", "5k", "500/50", "$500"])(
  "refuses %j",
  (typed) => expect(readWholeNumber(typed, 3, 10_000)).toBeNull(),
);
