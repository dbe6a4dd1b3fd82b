import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import * as contract from "@/lib/contract/identity";
import { acceptInvitation } from "@/lib/identity/accept-invitation";
import {
  INVITATION_DAYS,
  invite,
  listInvitations,
  revokeInvitation,
} from "@/lib/identity/invitations";
import { countAttempt } from "@/lib/identity/limits";
import { changeRole, leave, listMembers, removeMember } from "@/lib/identity/members";
import { createOrganization, listOrganizations } from "@/lib/identity/organizations";

const OWNER_RULES = "Only an owner can make, change or remove an owner, and never the last one.";

export const organizationRoutes = [
  route({
    method: "GET",
    path: "/v1/organizations",
    summary: "List your organizations",
    description: "A token for one organization lists that one.",
    access: "user",
    takes: "any token",
    reply: dataReply(z.array(contract.organizationView)),
    handle: async ({ ctx, user }) => withData(await listOrganizations(ctx.db, user)),
  }),
  route({
    method: "POST",
    path: "/v1/organizations",
    summary: "Create an organization that you own",
    access: "user",
    body: contract.organizationRequest,
    reply: dataReply(contract.organizationView),
    status: 201,
    async handle({ ctx, user, body }) {
      await countAttempt(ctx, "organizations", user.id);
      return withData(await createOrganization(ctx.db, user, body));
    },
  }),
  route({
    method: "POST",
    path: "/v1/organizations/{id}/leave",
    summary: "Leave an organization",
    description: "Any role may, except the last owner.",
    access: "user",
    reply: messageReply,
    async handle({ ctx, user, params }) {
      await leave(ctx, user, params.id);
      return withMessage("You have left the organization.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/members",
    summary: "List the members",
    access: "members:read",
    reply: dataReply(z.array(contract.memberView)),
    handle: async ({ ctx, caller }) => withData(await listMembers(ctx, caller.organizationId)),
  }),
  route({
    method: "PATCH",
    path: "/v1/members/{id}",
    summary: "Change a member's role",
    description: OWNER_RULES,
    access: "members:manage",
    body: contract.roleRequest,
    reply: dataReply(contract.memberView),
    async handle({ ctx, caller, params, body }) {
      return withData(await changeRole(ctx, caller, params.id, body.role));
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/members/{id}",
    summary: "Remove a member",
    description: OWNER_RULES,
    access: "members:manage",
    reply: messageReply,
    async handle({ ctx, caller, params }) {
      await removeMember(ctx, caller, params.id);
      return withMessage("The member is removed.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/invitations",
    summary: "List the invitations that have not been accepted",
    access: "members:read",
    reply: dataReply(z.array(contract.invitationView)),
    handle: async ({ ctx, caller }) => withData(await listInvitations(ctx, caller.organizationId)),
  }),
  route({
    method: "POST",
    path: "/v1/invitations",
    summary: "Invite someone by mail",
    description: `The link works for ${INVITATION_DAYS} days, and replaces any earlier one to that address.`,
    access: "members:manage",
    body: contract.invitationRequest,
    reply: dataReply(contract.invitationView),
    status: 201,
    handle: async ({ ctx, caller, body }) => withData(await invite(ctx, caller, body)),
  }),
  route({
    method: "DELETE",
    path: "/v1/invitations/{id}",
    summary: "Revoke an invitation",
    access: "members:manage",
    reply: messageReply,
    async handle({ ctx, caller, params }) {
      await revokeInvitation(ctx, caller, params.id);
      return withMessage("The invitation is revoked.");
    },
  }),
  route({
    method: "POST",
    path: "/v1/invitations/accept",
    summary: "Accept an invitation to your own address",
    access: "user",
    body: contract.linkRequest,
    reply: dataReply(contract.organizationView),
    handle: async ({ ctx, user, body }) => withData(await acceptInvitation(ctx, user, body.token)),
  }),
];
