import type { Pool, PoolClient } from "pg";
import { decryptWithAny, encrypt } from "@/lib/platform/secrets";
import type { Settings } from "@/lib/platform/settings";
import { SettingsError } from "../settings/check";
import { encryptedStores } from "./encrypted";

type Keys = Pick<Settings, "encryptionKey" | "previousEncryptionKey">;

const CHECK_VALUE = "nyota-billing";
const CHECK_STORE = "installation.encrypted_check";
const LOST_CARD = "This saved card can no longer be charged. Pay with the card again to renew it.";

/** The row's lock makes starts and rotations take turns. */
async function withCheckValue<T>(
  pool: Pool,
  work: (client: PoolClient, check: string | null) => Promise<T>,
): Promise<T> {
  const client = await pool.connect();
  try {
    await client.query("BEGIN");
    const { rows } = await client.query<{ check: string | null }>(
      "SELECT encrypted_check AS check FROM installation FOR UPDATE",
    );
    const result = await work(client, rows[0]?.check ?? null);
    await client.query("COMMIT");
    return result;
  } finally {
    // Closing the connection rolls back what failed.
    client.release(true);
  }
}

async function remember(client: PoolClient, key: string): Promise<void> {
  await client.query("UPDATE installation SET encrypted_check = $1", [encrypt(CHECK_VALUE, key)]);
}

async function everyValue(client: PoolClient): Promise<string[]> {
  const values: string[][] = [];
  for (const store of await encryptedStores(client)) values.push(await store.read());
  return values.flat();
}

/** Not all: before there was a check value, a spell under a wrong key could leave a few behind. */
const opensMost = (values: string[], key: string | null): boolean =>
  values.filter((value) => decryptWithAny(value, [key]) !== null).length * 2 >= values.length;

/** Refuses a key that is not this database's. One with no check value yet is judged by its contents. */
export function checkKey(pool: Pool, keys: Keys): Promise<void> {
  return withCheckValue(pool, async (client, check) => {
    const values = check ? [check] : await everyValue(client);
    if (!opensMost(values, keys.encryptionKey)) {
      throw new SettingsError([
        opensMost(values, keys.previousEncryptionKey)
          ? "This database is still encrypted with ENCRYPTION_KEY_PREVIOUS. Run `admin rotate-key` to move it to ENCRYPTION_KEY."
          : "ENCRYPTION_KEY is not the key that this database is encrypted with. Set the right one; a generated key is in secrets.json, in the DATA_DIR that was used before. To change keys, see `admin rotate-key --help`.",
      ]);
    }
    if (!check) await remember(client, keys.encryptionKey);
  });
}

export interface Rotation {
  rotated: number;
  /** How many values neither key opens, by store. */
  unreadable: Record<string, number>;
}

/**
 * Encrypts everything under the present key, in one commit. It may be run again, and then takes up
 * only what was written under the previous key since.
 */
export function rotateKey(pool: Pool, keys: Keys, abandonUnreadable = false): Promise<Rotation> {
  const { encryptionKey, previousEncryptionKey } = keys;
  return withCheckValue(pool, async (client) => {
    const rotation: Rotation = { rotated: 0, unreadable: {} };
    const lost: string[] = [];
    for (const store of await encryptedStores(client)) {
      const swaps = new Map<string, string>();
      for (const value of await store.read()) {
        if (decryptWithAny(value, [encryptionKey]) !== null) continue;
        const plain = decryptWithAny(value, [previousEncryptionKey]);
        if (plain !== null) swaps.set(value, encrypt(plain, encryptionKey));
        else {
          lost.push(value);
          rotation.unreadable[store.name] = (rotation.unreadable[store.name] ?? 0) + 1;
        }
      }
      await store.replace(swaps);
      if (store.name !== CHECK_STORE) rotation.rotated += swaps.size;
    }
    if (lost.length > 0 && !abandonUnreadable) {
      throw new SettingsError([
        `Neither ENCRYPTION_KEY nor ENCRYPTION_KEY_PREVIOUS opens: ${describeStores(rotation)}.`,
        "Nothing was changed. Set ENCRYPTION_KEY_PREVIOUS to the old key or, if it is lost for good, add --abandon-unreadable.",
      ]);
    }
    await client.query(
      `UPDATE payment_methods SET encrypted_token = NULL, blocked_reason = $2
       WHERE encrypted_token IN (SELECT unnest($1::text[]))`,
      [lost, LOST_CARD],
    );
    await remember(client, encryptionKey);
    return rotation;
  });
}

export const describeStores = ({ unreadable }: Rotation): string =>
  Object.entries(unreadable)
    .map(([store, count]) => `${count} in ${store}`)
    .join(", ");
