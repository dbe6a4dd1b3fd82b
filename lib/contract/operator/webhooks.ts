import { z } from "zod";
import {
  dataReply,
  fields,
  instant,
  optional,
  paging,
  pagingFields,
  text,
  yesOrNo,
} from "../fields";

export const endpointRequest = fields({ url: text(2000) });

const endpoint = z.object({ id: z.string(), url: z.string() });

export const newEndpoint = endpoint.extend({
  secret: z.string().describe("Signs its webhooks. It is given only here."),
});
export type NewEndpoint = z.infer<typeof newEndpoint>;

export const endpointView = endpoint.extend({ createdAt: instant, undelivered: z.int() });
export type EndpointView = z.infer<typeof endpointView>;

const TIME_PROBLEM =
  "Send a day in UTC, such as 2027-04-01, or a time with its offset: 2027-04-01T09:00+03:00.";

export const sinceField = z
  .preprocess(
    (value) => (typeof value === "string" ? value.trim().toUpperCase().replace(" ", "T") : value),
    z.union(
      [
        z.iso.date(),
        z.iso.datetime({ offset: true }),
        z.iso.datetime({ offset: true, precision: -1 }),
      ],
      { error: TIME_PROBLEM },
    ),
  )
  .transform((value) => new Date(value));

// A blank id is refused, since taking it as none would widen a replay.
const filter = {
  endpoint: text(100).optional().describe("One endpoint's id."),
  event: text(100).optional().describe("One event's id."),
  since: optional(sinceField).describe("Events from this day or time on."),
  undelivered: yesOrNo.describe("Those that an endpoint has not accepted yet."),
};

export const deliveriesQuery = fields({ ...filter, ...pagingFields });

export const replayRequest = fields(filter).refine(
  ({ event, since, undelivered }) => event ?? since ?? undelivered,
  { path: ["since"], error: "Choose what to replay, with event, since or undelivered." },
);

const deliveryView = z.object({
  eventId: z.string(),
  type: z.string(),
  organizationId: z.string(),
  endpointId: z.string(),
  status: z.enum(["delivered", "waiting", "given_up"]),
  attempts: z.int(),
  lastResult: z.string().nullable(),
  deliveredAt: instant.nullable(),
});

export const deliveryList = dataReply(z.array(deliveryView)).extend({ paging });
export type DeliveryList = z.infer<typeof deliveryList>;
