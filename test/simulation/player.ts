// A child process that plays each round that it is sent, and sends back what it saw.
import { Random } from "./random";
import { playRound } from "./round";
import { type Breach, Tally } from "./tally";

export interface Round {
  seed: number;
  operations: number;
  /** Run on the new database first. */
  sql?: string;
}

export interface Report {
  counts: [what: string, times: number][];
  breaches: Breach[];
}

async function play({ seed, operations, sql }: Round): Promise<void> {
  const tally = new Tally();
  const [random, signing] = [new Random(`${seed}`), seed % 2 === 1];
  const breaches = await playRound({ operations, random, tally, signing, sql });
  process.send?.({ counts: [...tally], breaches } satisfies Report);
}

// An error ends the process, and so fails the round.
process.on("message", (round: Round) => void play(round));
process.on("disconnect", () => process.exit());
