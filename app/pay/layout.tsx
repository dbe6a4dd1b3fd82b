import type { Metadata } from "next";
import { connection } from "next/server";
import type { ReactNode } from "react";
import { sellerOnPages } from "@/app/seller";
import { SellerContact } from "@/components/billing/seller-contact";

export const metadata: Metadata = { title: "Pay a renewal" };

/** The pages that need no sign-in. The seller's name leads, as that is who the payer knows. */
export default async function PayLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  await connection();
  const seller = sellerOnPages();
  return (
    <main className="mx-auto w-full max-w-md space-y-5 px-4 py-5 sm:pt-[8dvh]">
      <h1 className="text-center text-lg font-semibold tracking-tight">{seller.name}</h1>
      <div className="overflow-hidden rounded-card border border-line bg-surface">{children}</div>
      <SellerContact seller={seller} />
    </main>
  );
}
