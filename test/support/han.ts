const FIRST = 0x4e00;
const CHARACTERS = 20_902;
/** Shares no factor with the count, so no character comes twice before all have come. */
const STRIDE = 1009;

/** Han characters from all over Unicode's main block. `from` goes on where other text ended. */
export const variedHan = (length: number, from = 0): string =>
  String.fromCodePoint(
    ...Array.from({ length }, (_, n) => FIRST + (((from + n) * STRIDE) % CHARACTERS)),
  );
