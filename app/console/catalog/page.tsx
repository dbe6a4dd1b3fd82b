import type { ReactNode } from "react";
import { CatalogPage } from "@/components/console/catalog/catalog";

export const metadata = { title: "Catalog" };

export default function Catalog(): ReactNode {
  return <CatalogPage />;
}
