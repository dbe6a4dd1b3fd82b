import { existsSync, readFileSync, statSync } from "node:fs";
import { parse } from "dotenv";
import { SettingsError } from "@/lib/platform/settings/check";
import { type Environment, VARIABLE_NAMES } from "@/lib/platform/settings/environment";

/** PowerShell and Notepad save UTF-16, which a byte-order mark or the zero bytes give away. */
function decode(bytes: Buffer): string {
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const isLittleEndian = bytes[0] === 0xff || bytes[1] === 0;
  const encoding = isBigEndian ? "utf-16be" : isLittleEndian ? "utf-16le" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new SettingsError([".env is not Unicode text. Save it as UTF-8."]);
  }
}

export function parseEnvFile(bytes: Buffer): Environment {
  const content = decode(bytes);
  // Elsewhere a # would start a comment, and silently cut a password or an address short.
  const cutShort = VARIABLE_NAMES.filter((name) =>
    new RegExp(`^\\s*(export\\s+)?${name}\\s*=[ \\t]*(?!["'\`])[^#\\r\\n]*[^\\s#]#`, "m").test(
      content,
    ),
  );
  if (cutShort.length > 0) {
    throw new SettingsError(cutShort.map((name) => `${name} has a # in .env. Put it in quotes.`));
  }
  return parse(content);
}

/** The environment, over `.env` in the current folder. */
export function givenEnvironment(): Environment {
  const hasFile = existsSync(".env") && !statSync(".env").isDirectory();
  return { ...(hasFile ? parseEnvFile(readFileSync(".env")) : {}), ...process.env };
}
