import { z } from "zod";
import { route } from "@/lib/api/http/route";
import { dataReply, messageReply, withData, withMessage } from "@/lib/contract/fields";
import { linkRequest } from "@/lib/contract/identity";
import * as contract from "@/lib/contract/operator/staff";
import { acceptStaffInvitation } from "@/lib/identity/staff/accept-invitation";
import { resetAuthenticator } from "@/lib/identity/staff/authenticator/remove";
import {
  inviteStaff,
  listStaffInvitations,
  withdrawStaffInvitation,
} from "@/lib/identity/staff/invitations";
import { listStaff, setStaffRole } from "@/lib/identity/staff/members";
import { Refusal } from "@/lib/platform/errors";

const access = "operator:manage";

export const staffRoutes = [
  route({
    method: "GET",
    path: "/v1/operator/staff",
    summary: "List the staff",
    access,
    reply: dataReply(z.array(contract.staffView)),
    handle: async ({ ctx }) => withData(await listStaff(ctx)),
  }),
  route({
    method: "PATCH",
    path: "/v1/operator/staff/{id}",
    summary: "Change a staff role",
    access,
    body: contract.staffRoleRequest,
    reply: messageReply,
    async handle({ ctx, params, body }) {
      await setStaffRole(ctx, params.id, body.role);
      return withMessage(`Their role is now ${body.role}.`);
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/operator/staff/{id}",
    summary: "Take someone off the staff",
    description: "Their account stays, and so do any service keys that they created.",
    access,
    reply: messageReply,
    async handle({ ctx, params }) {
      await setStaffRole(ctx, params.id, null);
      return withMessage("They are off the staff.");
    },
  }),
  route({
    method: "DELETE",
    path: "/v1/operator/staff/{id}/authenticator",
    summary: "Reset someone's authenticator app",
    description: "Signs them out everywhere.",
    access,
    reply: messageReply,
    async handle({ ctx, params, staff }) {
      if (params.id === staff.user.id) {
        throw new Refusal("forbidden", "Change your own at /console/security.");
      }
      await resetAuthenticator(ctx, params.id);
      return withMessage("Their authenticator app is reset, and they are signed out.");
    },
  }),
  route({
    method: "GET",
    path: "/v1/operator/staff-invitations",
    summary: "List open invitations to the staff",
    access,
    reply: dataReply(z.array(contract.staffInvitationView)),
    handle: async ({ ctx }) => withData(await listStaffInvitations(ctx)),
  }),
  route({
    method: "POST",
    path: "/v1/operator/staff-invitations",
    summary: "Invite someone to the staff",
    access,
    body: contract.staffInvitationRequest,
    status: 201,
    reply: dataReply(contract.staffInvitationView),
    handle: async ({ ctx, staff, body }) => withData(await inviteStaff(ctx, staff.user.id, body)),
  }),
  route({
    method: "DELETE",
    path: "/v1/operator/staff-invitations/{id}",
    summary: "Withdraw an invitation to the staff",
    access,
    reply: messageReply,
    async handle({ ctx, params }) {
      await withdrawStaffInvitation(ctx, params.id);
      return withMessage("The invitation is withdrawn.");
    },
  }),
  route({
    method: "POST",
    path: "/v1/staff-invitations/accept",
    summary: "Join the staff with a mailed link",
    access: "user",
    takes: "cookie",
    body: linkRequest,
    reply: messageReply,
    async handle({ ctx, user, body }) {
      await acceptStaffInvitation(ctx, user, body.token);
      return withMessage("You are on the staff.");
    },
  }),
];
