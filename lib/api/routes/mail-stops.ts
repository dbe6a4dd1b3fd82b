import { route } from "@/lib/api/http/route";
import { fields, messageReply, oneOf, optional, withMessage } from "@/lib/contract/fields";
import { readStopToken, stopMail } from "@/lib/identity/mail-stops";
import { Refusal } from "@/lib/platform/errors";

export const mailStopRoutes = [
  route({
    method: "POST",
    path: "/v1/mail-stops/{token}",
    summary: "Stop or resume mail to an address",
    description: "The token is in the link at the foot of a mail, and in its `List-Unsubscribe`.",
    access: "public",
    // In the query, because a mail program's one-click request has a body of its own.
    query: fields({
      stop: optional(oneOf(["organization", "all", "nothing"])).describe(
        "`organization`, the one that the mail was about, unless given.",
      ),
    }),
    reply: messageReply,
    async handle({ ctx, params, query: { stop = "organization" } }) {
      const to = readStopToken(ctx, params.token);
      if (!to) throw new Refusal("invalid_link", "This link is not whole. Open it from the mail.");
      await stopMail(ctx, to, stop);
      return withMessage(`Mail to ${to.email} is ${stop === "nothing" ? "resumed" : "stopped"}.`);
    },
  }),
];
