import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/identity";
import { clientAddress } from "@/lib/identity/client-address";
import { countAttempt, countVisitor } from "@/lib/identity/limits";
import {
  requestPasswordReset,
  RESET_LINK_MINUTES,
  resetPassword,
} from "@/lib/identity/reset-password";
import { signUp } from "@/lib/identity/sign-up";
import { createToken, listTokens, revokeToken } from "@/lib/identity/tokens";

export const identityRoutes = [
  route({
    method: "POST",
    path: "/v1/users",
    summary: "Sign up",
    description: "The account works at once, and is mailed a link that confirms its address.",
    access: "public",
    body: contract.signUpRequest,
    reply: dataReply(contract.userView),
    status: 201,
    async handle({ ctx, request, body }) {
      await countVisitor(ctx, request.headers);
      await countAttempt(ctx, "signUp", clientAddress(request.headers));
      return withData(await signUp(ctx, body));
    },
  }),
  route({
    method: "POST",
    path: "/v1/password-resets",
    summary: "Mail a link that sets a new password",
    description: "The reply is the same whether or not the address has an account.",
    access: "public",
    body: contract.resetRequest,
    reply: messageReply,
    async handle({ ctx, request, body }) {
      await countVisitor(ctx, request.headers);
      await requestPasswordReset(ctx, body.email);
      return withMessage(
        `If ${body.email} has an account, a link is on its way. It works once, for ${RESET_LINK_MINUTES} minutes.`,
      );
    },
  }),
  route({
    method: "POST",
    path: "/v1/password-resets/confirm",
    summary: "Set a new password with a mailed link",
    description:
      "Signs out every browser, and revokes the API tokens that were made before the address " +
      "was confirmed. The others keep working.",
    access: "public",
    body: contract.newPasswordRequest,
    reply: messageReply,
    async handle({ ctx, request, body }) {
      await countVisitor(ctx, request.headers);
      const revoked = await resetPassword(ctx, body.token, body.password);
      const tokens = revoked
        ? " API tokens from before the address was confirmed are revoked."
        : "";
      return withMessage(`Your password is changed, and every browser is signed out.${tokens}`);
    },
  }),
  route({
    method: "GET",
    path: "/v1/tokens",
    summary: "List your API tokens",
    access: "user",
    reply: dataReply(z.array(contract.tokenView)),
    handle: async ({ ctx, user }) => withData(await listTokens(ctx, user)),
  }),
  route({
    method: "POST",
    path: "/v1/tokens",
    summary: "Create an API token",
    description: "A token that could make others would outlive its own expiry or revocation.",
    access: "user",
    takes: "cookie",
    body: contract.tokenRequest,
    reply: dataReply(contract.issuedToken),
    status: 201,
    handle: async ({ ctx, user, body }) => withData(await createToken(ctx, user, body)),
  }),
  route({
    method: "DELETE",
    path: "/v1/tokens/{id}",
    summary: "Revoke an API token",
    access: "user",
    reply: messageReply,
    async handle({ ctx, user, params }) {
      await revokeToken(ctx, user, params.id);
      return withMessage("The token is revoked.");
    },
  }),
];
