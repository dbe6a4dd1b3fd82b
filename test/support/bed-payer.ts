import { reconcile } from "@/lib/billing/reconciliation/check-payment";
import { advance } from "@/lib/billing/renewals/advance";
import type { Context } from "@/lib/context";
import { asOwner, callApi } from "./call-api";
import type { OrgOptions } from "./organizations";
import { terms } from "./payer";
import type { TestBed } from "./test-bed";

/** An organization that calls the routes in this process, on the test bed's clock. */
export async function bedPayer(bed: TestBed, options?: OrgOptions) {
  const org = await bed.createOrg(options);
  const call = (path: string, body?: object, headers = {}, ctx: Context = bed.ctx) =>
    callApi(
      ctx,
      { ...asOwner(org), ...headers },
      `${body ? "POST" : "GET"} /v1/billing/${path}`,
      body,
    );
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
