import { InvalidArgumentError } from "commander";
import type { z } from "zod";
import { text, tidy } from "@/lib/contract/fields";

/** Reads an argument as the API reads the same field, and refuses it in the same words. */
export function parsedBy<T>(schema: z.ZodType<T>): (typed: string) => T {
  return (typed) => {
    const result = schema.safeParse(typed);
    if (result.success) return result.data;
    throw new InvalidArgumentError(result.error.issues[0]?.message.replace(/^Send/, "Give") ?? "");
  };
}

/** An id or a reference, without what came along when it was pasted. */
export const pastedId = (typed: string): string => parsedBy(text(300))(tidy(typed));

export const ORGANIZATION = ["<org>", "the organization's id", pastedId] as const;
