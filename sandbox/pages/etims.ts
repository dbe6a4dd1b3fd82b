import { Hono } from "hono";
import { found } from "../core/refusal";
import { currentSale } from "../digitax/kra";
import type { TaxSale } from "../digitax/records";
import type { World } from "../world";
import { type Html, money, notice } from "./layout";

/** Where the QR code of a sandbox invoice leads, in place of KRA's page. */
export function etims(world: World): Hono {
  function page(match: TaxSale | undefined): Html {
    const sale = currentSale(world, found(match, "such tax invoice"));
    const amount = sale.lines.reduce((total, { totalCents }) => total + totalCents, 0);
    const what = `${sale.number}, for ${money({ amount, currency: "KES" })}`;
    const state = sale.signed ? "was signed by the stand-in" : "is not signed";
    return notice("eTIMS check", `${what}, ${state}. KRA knows nothing of it.`);
  }
  const signedAs = (data = ""): TaxSale | undefined =>
    world.taxSales.rows.find(({ signed }) => signed && data.endsWith(signed.signature));

  return new Hono()
    .get("/receipt", (c) => c.html(page(signedAs(c.req.query("Data")))))
    .get("/r/:business/:number", (c) =>
      c.html(page(world.taxSales.where("number", c.req.param("number"))[0])),
    );
}
