import { handleApi } from "@/lib/api";
import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { advance } from "@/lib/billing/renewals/advance";
import type { Context } from "@/lib/context";
import type { OrgOptions } from "./organizations";
import { terms } from "./payer";
import type { TestBed } from "./test-bed";

/** An organization that calls the routes in this process, on the test bed's clock. */
export async function bedPayer(bed: TestBed, options?: OrgOptions) {
  const org = await bed.createOrg(options);
  const call = async (path: string, body?: object, headers = {}, ctx: Context = bed.ctx) => {
    const request = new Request(`http://localhost/v1/billing/${path}`, {
      method: body ? "POST" : "GET",
      headers: {
        authorization: `Bearer ${org.token}`,
        "x-organization-id": org.organizationId,
        ...headers,
      },
      body: body && JSON.stringify(body),
    });
    const response = await handleApi(ctx, request);
    return { status: response.status, ...(await response.json()) };
  };
  const payByCard = async (body: object) => {
    const { reference } = await call("pay", { method: "card", ...body });
    await bed.sandbox.payCheckout({ checkout: reference });
    await reconcile(bed.ctx, reference);
    return reference as string;
  };
  return {
    ...org,
    call,
    payByCard,
    subscription: async () => (await call("subscription")).data,
    stored: (reference: string) => bed.ctx.db.payment.findUniqueOrThrow({ where: { reference } }),
    /** Core with 10 seats. Returns the saved card's id. */
    async subscribe() {
      await payByCard({ metadata: terms("core", 10) });
      return (await call("methods")).data[0].id as string;
    },
    /** What the worker would do now. */
    async catchUp(ctx: Context = bed.ctx) {
      while ((await advance(ctx, org.organizationId)).kind === "done");
    },
    cardCharges: () => bed.sandbox.listTransactions({ email: org.email, kind: "saved_card" }),
  };
}
