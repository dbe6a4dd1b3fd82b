import type { Page } from "@playwright/test";
import type { StaffRole } from "@/lib/contract/operator/staff";
import type { TestApp } from "@/test/support/app";
import { addStaff } from "@/test/support/operator";
import { signInAs } from "./billing";

/** Signs the browser in as a new member of staff. Go to a page of the console next. */
export async function signInAsStaff(page: Page, app: TestApp, role: StaffRole = "admin") {
  const staff = await addStaff(app.ctx, role);
  await signInAs(page, app, staff.userId);
  return staff;
}
