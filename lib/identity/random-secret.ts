import { randomBytes } from "node:crypto";

/** Hexadecimal, so that a double click selects all of it and no mail client cuts a link short. */
export const randomSecret = (): string => randomBytes(24).toString("hex");
