import type { Command } from "commander";
import { emailField } from "@/lib/contract/identity";
import * as contract from "@/lib/contract/operator/staff";
import { resetAuthenticator } from "@/lib/identity/staff/authenticator/remove";
import { inviteStaff } from "@/lib/identity/staff/invitations";
import { listStaff, setStaffRole } from "@/lib/identity/staff/members";
import { requireUser } from "@/lib/identity/users";
import { parsedBy } from "./arguments";
import { readOnly } from "./log";
import type { Run } from "./run";

const EMAIL = ["--email <address>", "their address", parsedBy(emailField)] as const;
const ROLE = [
  "--role <role>",
  contract.STAFF_ROLES.join(", "),
  parsedBy(contract.staffInvitationRequest.shape.role),
] as const;

export function register(program: Command, run: Run): void {
  program
    .command("add-staff")
    .description("mail an invitation to the console")
    .requiredOption(...EMAIL)
    .requiredOption(...ROLE)
    .action((request: contract.StaffInvitationRequest) =>
      run(async (ctx) => {
        const { email, role } = await inviteStaff(ctx, null, request);
        return `${email} is invited as ${role}. The worker mails the link.`;
      }),
    );
  readOnly(program.command("list-staff"))
    .description("list the staff, with their roles")
    .action(() => run(listStaff));
  program
    .command("set-staff-role")
    .description("change a staff role")
    .requiredOption(...EMAIL)
    .requiredOption(...ROLE)
    .action(({ email, role }: contract.StaffInvitationRequest) =>
      run(async (ctx) => {
        await setStaffRole(ctx, (await requireUser(ctx, email)).id, role);
        return `The role of ${email} is now ${role}.`;
      }),
    );
  program
    .command("remove-staff")
    .description("take someone off the staff")
    .requiredOption(...EMAIL)
    .action(({ email }: { email: string }) =>
      run(async (ctx) => {
        await setStaffRole(ctx, (await requireUser(ctx, email)).id, null);
        return `${email} is off the staff. Revoke any service key that they have seen.`;
      }),
    );
  program
    .command("reset-authenticator")
    .description("remove someone's authenticator app, and sign them out")
    .requiredOption(...EMAIL)
    .action(({ email }: { email: string }) =>
      run(async (ctx) => {
        await resetAuthenticator(ctx, (await requireUser(ctx, email)).id);
        return `${email} can set up a new app after signing in with their password.`;
      }),
    );
}
