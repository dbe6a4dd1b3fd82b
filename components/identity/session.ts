import { api, ApiError, noAnswer } from "@/components/api";

export interface Credentials {
  email: string;
  password: string;
}

/** Signs in through next-auth, which reports a refusal in the address that it answers with. */
export async function signIn({ email, password }: Credentials): Promise<void> {
  const { csrfToken } = await api<{ csrfToken: string }>("/api/auth/csrf");
  const body = new URLSearchParams({ csrfToken, email, password, json: "true" });
  const outcome = await fetch("/api/auth/callback/credentials", { method: "POST", body })
    .then(async (response) => new URL(((await response.json()) as { url: string }).url))
    .catch(() => {
      throw noAnswer();
    });
  const error = outcome.searchParams.get("error");
  if (error) throw new ApiError("unauthorized", error);
  if (outcome.searchParams.has("csrf")) {
    throw new ApiError("unauthorized", "Signing in needs cookies. Allow them, and try again.");
  }
}

/** Loads a whole new page, so that nothing of the last user or organization is carried over. */
export function goTo(path: string): Promise<void> {
  location.assign(path);
  // Whatever awaits this stays busy until that page arrives, or Back brings this one out again.
  return new Promise((resolve) => addEventListener("pageshow", () => resolve(), { once: true }));
}
