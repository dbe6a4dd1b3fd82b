import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/operator/authenticator";
import {
  confirmEnrolment,
  renewRecoveryCodes,
  startEnrolment,
} from "@/lib/identity/staff/authenticator/enrol";
import { giveCode } from "@/lib/identity/staff/authenticator/give-code";
import { readSecurity } from "@/lib/identity/staff/authenticator/own";
import { removeOwnAuthenticator } from "@/lib/identity/staff/authenticator/remove";

const access = "operator:self";

export const authenticatorRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/me",
    summary: "Read your role, and the state of your authenticator app",
    access,
    reply: dataReply(contract.securityView),
    handle: async ({ ctx, staff }) => withData(await readSecurity(ctx, staff)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/me/code",
    summary: "Open the console with a code",
    description: "From the authenticator app, or a recovery code.",
    access,
    body: contract.codeRequest,
    reply: messageReply,
    async handle({ ctx, staff, body }) {
      await giveCode(ctx, staff, body.oneTimeCode);
      return withMessage("The console is open.");
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/me/authenticator",
    summary: "Start setting up an authenticator app",
    access,
    body: contract.ownPasswordRequest,
    reply: dataReply(contract.enrolmentView),
    handle: async ({ ctx, staff, body }) =>
      withData(await startEnrolment(ctx, staff, body.currentPassword)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/me/authenticator/confirm",
    summary: "Finish setting up an authenticator app",
    description:
      "Replaces any earlier app and its recovery codes, and signs out your other browsers.",
    access,
    body: contract.codeRequest,
    reply: dataReply(contract.recoveryCodesView),
    handle: async ({ ctx, staff, body }) =>
      withData(await confirmEnrolment(ctx, staff, body.oneTimeCode)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/me/authenticator/remove",
    summary: "Remove your authenticator app",
    description: "Refused in live mode.",
    access,
    body: contract.ownPasswordRequest,
    reply: messageReply,
    async handle({ ctx, staff, body }) {
      await removeOwnAuthenticator(ctx, staff, body.currentPassword);
      return withMessage("Your authenticator app is removed.");
    },
  }),
  route({
    method: "POST",
    path: "/v1/operator/me/recovery-codes",
    summary: "Replace your recovery codes",
    access,
    body: contract.ownPasswordRequest,
    reply: dataReply(contract.recoveryCodesView),
    handle: async ({ ctx, staff, body }) =>
      withData(await renewRecoveryCodes(ctx, staff, body.currentPassword)),
  }),
];
