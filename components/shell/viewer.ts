export interface ShellOrganization {
  id: string;
  name: string;
  role: string;
}

/** As much of the signed-in person as the frame shows. */
export interface ShellViewer {
  user: { email: string; emailVerified: boolean };
  organizations: readonly ShellOrganization[];
  organization: ShellOrganization | null;
  /** The address names an organization that is not theirs. */
  namedButForeign: boolean;
}
