"use client";

import { createContext, type ReactNode, use, useCallback, useState } from "react";
import { Toast } from "./toast";

const Announce = createContext<(message: string) => void>(() => undefined);

/** Says what was just done. It sits above the lists, since the row that did it may be gone. */
export function Announcer({ children }: { children: ReactNode }): ReactNode {
  const [message, setMessage] = useState("");
  const clear = useCallback(() => setMessage(""), []);
  return (
    <Announce value={setMessage}>
      <div className="space-y-4 sm:space-y-6">{children}</div>
      <Toast message={message} onExpire={clear} />
    </Announce>
  );
}

export const useAnnounce = (): ((message: string) => void) => use(Announce);
