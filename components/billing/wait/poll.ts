import type { ApiError } from "@/components/api";

// The API asks the gateway at most every two seconds. After a few minutes, nobody is watching.
const POLL = { eagerMs: 2100, eagerTimes: 100, patientMs: 15_000 };

interface Answer {
  data?: { status: string };
  error?: ApiError | null;
}

/** How long until a payment that was asked about so many times is asked about again, if at all. */
export function pollInterval({ data, error }: Answer, times: number): number | false {
  if ((data && data.status !== "pending") || error?.code === "not_found") return false;
  return times < POLL.eagerTimes ? POLL.eagerMs : POLL.patientMs;
}

/** What a payer reads when a payment could not be asked about. */
export const pollProblem = ({ code, message }: ApiError): string =>
  code === "no_answer" ? "No connection. We keep trying; do not pay again." : message;
