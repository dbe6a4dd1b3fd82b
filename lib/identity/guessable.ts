import type { ZxcvbnFactory } from "@zxcvbn-ts/core";

/** Every password on the library's list of common ones falls within this. */
const FEWEST_GUESSES = 100_000;

let estimator: Promise<ZxcvbnFactory> | undefined;

/** Loaded on first use, since most processes never see a new password. */
async function loadEstimator(): Promise<ZxcvbnFactory> {
  const [{ ZxcvbnFactory }, { dictionary, adjacencyGraphs }] = await Promise.all([
    import("@zxcvbn-ts/core"),
    import("@zxcvbn-ts/language-common"),
  ]);
  // The two limits keep a contrived password from holding up other requests.
  return new ZxcvbnFactory({
    dictionary,
    graphs: adjacencyGraphs,
    maxLength: 32,
    l33tMaxSubstitutions: 10,
  });
}

/** Why a password is among the first that a guesser would try, or null if it is not. */
export async function whyGuessable(password: string, email: string): Promise<string | null> {
  const ownWords = [email, ...email.split("@")];
  const { guesses, sequence } = (await (estimator ??= loadEstimator())).check(password, ownWords);
  if (guesses >= FEWEST_GUESSES) return null;
  const sources = sequence.map((match) => match.dictionaryName as string | undefined);
  if (sources.includes("userInputs")) return "This password is too like your email address.";
  if (sources.some(Boolean)) return "This password is too common, so it is easy to guess.";
  return "This password is a simple pattern, so it is easy to guess.";
}
