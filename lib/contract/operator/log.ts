import { z } from "zod";
import { dayRange } from "../days";
import { fields, instant, oneOf, optional, pagingFields, text } from "../fields";

export const reasonField = optional(text(500)).describe("Why. It is kept in the action log.");

/** Every operator call that changes something takes this, beside its own fields. */
export const reasonRequest = fields({ reason: reasonField });

const DOERS = ["staff", "key", "command"] as const;
const OUTCOMES = ["done", "refused", "failed", "unknown"] as const;

const doer = z.object({
  type: z.enum(DOERS),
  id: z.string().nullable().describe("The user's or the key's."),
  name: z.string().describe("An address, a key's name, or who ran the command on the server."),
});
export type Doer = z.infer<typeof doer>;

export const actionView = z.object({
  id: z.string(),
  createdAt: instant,
  by: doer,
  action: z.string().describe("The route or the command."),
  summary: z.string(),
  organizationId: z.string().nullable(),
  organizationName: z.string().nullable(),
  input: z.record(z.string(), z.unknown()),
  reason: z.string().nullable(),
  outcome: z.enum(OUTCOMES).describe("`unknown` while it runs, or if it was cut short."),
  code: z.string().nullable().describe("The error code of a refusal."),
});
export type ActionView = z.infer<typeof actionView>;

export const actionsQuery = dayRange.safeExtend({
  search: optional(text(200)).describe("Found in who, what, the input or the reason."),
  by: optional(oneOf(DOERS)),
  byId: optional(text(100)).describe("A user's or a key's id."),
  organizationId: optional(text(100)),
  outcome: optional(oneOf(OUTCOMES)),
  ...pagingFields,
});
export type ActionsQuery = z.infer<typeof actionsQuery>;
