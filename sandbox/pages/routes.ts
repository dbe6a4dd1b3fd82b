import { Hono } from "hono";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { Refusal } from "../core/refusal";
import type { World } from "../world";
import { script, stylesheet } from "./assets";
import { etims } from "./etims";
import { inbox } from "./inbox";
import { notice } from "./layout";
import { mayaCheckout } from "./maya-checkout";
import { overview } from "./overview";
import { paystackCheckout } from "./paystack-checkout";
import { phone } from "./phone";

/** A mail's frame inherits this: it may style itself, but loads nothing from another host. */
const POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:";

export function pages(world: World): Hono {
  return new Hono()
    .use(async (c, next) => {
      c.header("content-security-policy", POLICY);
      c.header("cache-control", "no-store");
      await next();
    })
    .get("/sandbox.css", (c) => c.body(stylesheet, 200, { "content-type": "text/css" }))
    .get("/sandbox.js", (c) => c.body(script, 200, { "content-type": "text/javascript" }))
    .route("/", overview(world))
    .route("/checkout", paystackCheckout(world))
    .route("/maya-checkout", mayaCheckout(world))
    .route("/etims", etims(world))
    .route("/phone", phone(world))
    .route("/inbox", inbox(world))
    .all("*", (c) => c.html(notice("Not found", "The sandbox has no such page."), 404))
    .onError((error, c) => {
      const status = error instanceof Refusal ? error.status : 500;
      return c.html(notice("That did not work", error.message), status as ContentfulStatusCode);
    });
}
