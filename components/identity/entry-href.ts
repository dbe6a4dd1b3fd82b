/** What the pages before sign-in hand on to each other. */
export interface Entry {
  /** Where to go once signed in. */
  callbackUrl: string;
  email?: string;
}

export function entryHref(path: "/sign-in" | "/sign-up", { callbackUrl, email }: Entry): string {
  return `${path}?${new URLSearchParams({ callbackUrl, ...(email && { email }) })}`;
}
