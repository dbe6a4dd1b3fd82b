"use client";

import type { ReactNode } from "react";
import { useCurrency } from "../parts/currency";
import { Tabs } from "../parts/filters";
import { useFilters } from "../parts/use-filters";
import { Fees, Revenue, Vat } from "./by-month";
import { Credit } from "./credit";
import { Invoices } from "./invoices";
import { Journal } from "./journal";

const REPORTS = [
  { name: "invoices", label: "Invoices", Report: Invoices },
  { name: "revenue", label: "Revenue", Report: Revenue },
  { name: "vat", label: "VAT", Report: Vat },
  { name: "credit", label: "Credit owed", Report: Credit },
  { name: "fees", label: "Fees", Report: Fees },
  { name: "journal", label: "Journal", Report: Journal },
] as const;

const OPTIONS = Object.fromEntries(REPORTS.map(({ name, label }) => [name, label]));

export function Finance(): ReactNode {
  const [{ report }] = useFilters();
  const { currency } = useCurrency();
  const { Report } = REPORTS.find(({ name }) => name === report) ?? REPORTS[0];
  return (
    <>
      <Tabs label="Report" name="report" options={OPTIONS} />
      {/* So that one currency's rows never stay on show under the other's sign. */}
      <Report key={currency} />
    </>
  );
}
