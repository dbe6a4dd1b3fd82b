import { TypeID, typeid } from "typeid-js";

type Prefix =
  | "usr"
  | "org"
  | "ses"
  | "tok"
  | "key"
  | "act"
  | "invite"
  | "sub"
  | "per"
  | "pm"
  | "link"
  | "pay"
  | "re"
  | "post"
  | "inv"
  | "evt"
  | "mail"
  | "hook";

/** A prefixed id that sorts by the time it was made. */
export const newId = (prefix: Prefix): string => typeid(prefix).toString();

/** Sorts before every id made from `time` on, and after every earlier one. */
export function firstIdAt(prefix: Prefix, time: Date): string {
  const bytes = Buffer.alloc(16);
  bytes.writeUIntBE(Math.max(0, time.getTime()), 0, 6);
  return TypeID.fromUUIDBytes(prefix, bytes).toString();
}
