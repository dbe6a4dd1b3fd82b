import { z } from "zod";
import { bareError, envelopeError } from "@/lib/api/http/errors";
import { EVENT_VIEWS } from "@/lib/contract/events";
import { line, paging } from "@/lib/contract/fields";
import { methodView } from "@/lib/contract/methods";
import { paymentView, refundView } from "@/lib/contract/payments";
import { subscriptionState, subscriptionView } from "@/lib/contract/subscription";
import type { Content, Examples, Schema } from "./types";

/** Shapes that recur get a name, and so one type in a generated client. */
const NAMED: Record<string, z.ZodType> = {
  Payment: paymentView,
  Refund: refundView,
  PaymentMethod: methodView,
  Subscription: subscriptionView,
  SubscriptionState: subscriptionState,
  PaymentEvent: EVENT_VIEWS.payment,
  RefundEvent: EVENT_VIEWS.refund,
  SubscriptionEvent: EVENT_VIEWS.subscription,
  MemberEvent: EVENT_VIEWS.member,
  InvitationEvent: EVENT_VIEWS.invitation,
  TokenEvent: EVENT_VIEWS.token,
  DetailsEvent: EVENT_VIEWS.details,
  Line: line,
  Paging: paging,
  Error: envelopeError,
  BareError: bareError,
};

const NAMES = new Map<unknown, string>(Object.entries(NAMED).map(([name, zod]) => [zod, name]));

function convert(zod: z.ZodType, io: "input" | "output", inFull?: z.ZodType): Schema {
  const { $schema, ...schema } = z.toJSONSchema(zod, {
    io,
    override({ zodSchema, jsonSchema }) {
      // What zod adds to every integer and every date tells a reader nothing.
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      if (jsonSchema.format) delete jsonSchema.pattern;
      const name = NAMES.get(zodSchema);
      if (!name || NAMED[name] === inFull) return;
      for (const keyword of Object.keys(jsonSchema)) delete jsonSchema[keyword];
      jsonSchema.$ref = `#/components/schemas/${name}`;
    },
  });
  return schema;
}

export const requestSchema = (zod: z.ZodType): Schema => convert(zod, "input");
export const replySchema = (zod: z.ZodType): Schema => convert(zod, "output");
export const asJson = (schema: Schema, examples?: Examples): Content => ({
  "application/json": { schema, examples },
});

export const namedSchemas = (): Record<string, Schema> =>
  Object.fromEntries(
    Object.entries(NAMED).map(([name, zod]) => [name, convert(zod, "output", zod)]),
  );
