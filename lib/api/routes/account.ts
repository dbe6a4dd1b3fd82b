import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/identity";
import { requestEmailChange } from "@/lib/identity/account/change-email";
import { changePassword } from "@/lib/identity/account/change-password";
import { confirmEmail, requestConfirmation } from "@/lib/identity/account/confirm-email";
import { readAccount, rename } from "@/lib/identity/account/profile";
import { endOtherSessions, endSession, listSessions } from "@/lib/identity/sessions";

const inBrowser = { access: "user", takes: "cookie" } as const;

export const accountRoutes = [
  route({
    method: "GET",
    path: "/v1/account",
    summary: "Read your account",
    access: "user",
    reply: dataReply(contract.accountView),
    handle: async ({ ctx, user }) => withData(await readAccount(ctx, user.id)),
  }),
  route({
    method: "PATCH",
    path: "/v1/account",
    summary: "Change your name",
    ...inBrowser,
    body: contract.nameRequest,
    reply: dataReply(contract.accountView),
    handle: async ({ ctx, user, body }) => withData(await rename(ctx, user.id, body.name ?? null)),
  }),
  route({
    method: "POST",
    path: "/v1/account/password",
    summary: "Change your password",
    description: "Signs out your other browsers. API tokens keep working.",
    ...inBrowser,
    body: contract.passwordChangeRequest,
    reply: messageReply,
    async handle({ ctx, user, body }) {
      await changePassword(ctx, user, body);
      return withMessage("Your password is changed, and your other browsers are signed out.");
    },
  }),
  route({
    method: "POST",
    path: "/v1/account/email",
    summary: "Ask to change your address",
    description: "It changes when you confirm the link that the new address is mailed.",
    ...inBrowser,
    body: contract.emailChangeRequest,
    reply: messageReply,
    async handle({ ctx, user, body }) {
      await requestEmailChange(ctx, user, body);
      return withMessage(`A link is on its way to ${body.email}. Open it to finish.`);
    },
  }),
  route({
    method: "POST",
    path: "/v1/email-confirmations",
    summary: "Mail another link that confirms your address",
    ...inBrowser,
    reply: messageReply,
    async handle({ ctx, user }) {
      await requestConfirmation(ctx, user);
      return withMessage(`A link is on its way to ${user.email}.`);
    },
  }),
  route({
    method: "POST",
    path: "/v1/email-confirmations/confirm",
    summary: "Confirm your address with a mailed link",
    ...inBrowser,
    body: contract.linkRequest,
    reply: dataReply(contract.accountView),
    async handle({ ctx, user, body }) {
      await confirmEmail(ctx, user, body.token);
      return withData(await readAccount(ctx, user.id));
    },
  }),
  route({
    method: "GET",
    path: "/v1/sessions",
    summary: "List your signed-in browsers",
    ...inBrowser,
    reply: dataReply(z.array(contract.sessionView)),
    handle: async ({ ctx, user }) => withData(await listSessions(ctx, user)),
  }),
  route({
    method: "DELETE",
    path: "/v1/sessions",
    summary: "Sign out your other browsers",
    ...inBrowser,
    reply: messageReply,
    async handle({ ctx, user }) {
      await endOtherSessions(ctx.db, user);
      return withMessage("Your other browsers are signed out.");
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/sessions/{id}",
    summary: "Sign out one browser",
    ...inBrowser,
    reply: messageReply,
    async handle({ ctx, user, params }) {
      await endSession(ctx, user, params.id);
      return withMessage("That browser is signed out.");
    },
  }),
];
