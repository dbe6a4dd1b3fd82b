import type { ApiError } from "@/components/api";

// The API asks the gateway at most every two seconds. After a few minutes, nobody is watching.
const POLL = { eagerMs: 2100, eagerTimes: 100, patientMs: 15_000 };

interface Polled {
  state: { data?: { status: string }; error: ApiError | null; dataUpdateCount: number };
}

/** How long until a payment is asked about again, if at all. */
export function pollInterval({ state: { data, error, dataUpdateCount } }: Polled): number | false {
  if ((data && data.status !== "pending") || error?.code === "not_found") return false;
  return dataUpdateCount < POLL.eagerTimes ? POLL.eagerMs : POLL.patientMs;
}
