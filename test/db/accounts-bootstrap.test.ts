import { afterAll, beforeAll, expect, test } from "vitest";
import { authenticate } from "@/lib/identity/authenticate";
import { createOrganizationWithOwner } from "@/lib/identity/bootstrap";
import { createTestBed, type TestBed } from "@/test/support/test-bed";

let bed: TestBed;
beforeAll(async () => void (bed = await createTestBed()));
afterAll(() => bed.close());

test("one owner gets every organization made for their address, however it is typed", async () => {
  const [first, second] = await Promise.all(
    ["Owner@Example.com", " owner@example.com\u00a0"].map((ownerEmail) =>
      createOrganizationWithOwner(bed.ctx, { name: "Shop", ownerEmail }),
    ),
  );
  const headers = new Headers({ authorization: `Bearer ${first!.token}` });
  expect(await authenticate(bed.ctx, headers, second!.organizationId)).toMatchObject({
    id: second!.userId,
    email: "owner@example.com",
    role: "owner",
  });
});

test("a bad name or address is refused by name", async () => {
  await expect(
    createOrganizationWithOwner(bed.ctx, { name: " ", ownerEmail: "owner" }),
  ).rejects.toThrow(/name: .* owner: Enter an email address/);
});
