export interface Correction {
  /** Matches the differences that it excuses, as the failing test prints them. Keep it narrow. */
  difference: RegExp;
  /** Why the release's result was wrong. */
  reason: string;
}

/** Where today's product differs from a release on purpose. */
export const CORRECTIONS: Record<string, { replies: Correction[]; surface: Correction[] }> = {
  "0500f19": {
    replies: [
      {
        difference: /^disputed .* needsAction: was null, is "card_disputed"$/,
        reason: "A card with an open dispute was charged again.",
      },
      {
        difference: /^refund(ed|ing) .* needsAction: was null, is "brought_forward"$/,
        reason: "A renewal that a refund brought forward was charged unasked.",
      },
    ],
    surface: [
      {
        difference: /^POST \/v1\/tokens: token no longer signs it in$/,
        reason: "The document offered a token, which the route always refused.",
      },
      {
        difference: /^PUT \/v1\/billing\/details > body: is now required$/,
        reason: "A request with no body at all cleared every detail.",
      },
    ],
  },
};

/** The differences that no correction excuses, and the corrections that excuse nothing. */
export function unexplained(differences: string[], corrections: Correction[] = []): string[] {
  return [
    ...differences.filter((each) => !corrections.some(({ difference }) => difference.test(each))),
    ...corrections
      .filter(({ difference }) => !differences.some((each) => difference.test(each)))
      .map(({ difference }) => `The correction ${difference} matches nothing.`),
  ];
}
