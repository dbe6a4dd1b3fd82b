import { expect } from "vitest";
import { audit } from "@/lib/reports/audit/audit";
import type { TestBed } from "./test-bed";

/** Closes the test bed, and fails if its tests left the books out of balance. */
export async function closeAudited(bed: TestBed): Promise<void> {
  const { balanced } = await audit(bed.ctx);
  await bed.close();
  expect(balanced).toBe(true);
}
