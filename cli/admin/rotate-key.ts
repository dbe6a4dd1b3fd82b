import type { Command } from "commander";
import { describeStores, rotateKey } from "@/lib/platform/db/key";
import type { Run } from "./run";

export function register(program: Command, run: Run): void {
  program
    .command("rotate-key")
    .description(
      "encrypt everything again under ENCRYPTION_KEY, reading with ENCRYPTION_KEY_PREVIOUS; stop web and worker first",
    )
    .option(
      "--abandon-unreadable",
      "give up what neither key opens; its cards must be paid with again",
    )
    .action(({ abandonUnreadable }: { abandonUnreadable?: boolean }) =>
      run(
        async ({ pool, settings, db }) => {
          const rotation = await rotateKey(pool, settings, abandonUnreadable);
          const abandoned = describeStores(rotation);
          const mayBeRunning = (await db.workerHeartbeat.count()) > 0;
          return [
            `Values encrypted again: ${rotation.rotated}. The database now takes only ENCRYPTION_KEY.`,
            abandoned && `Abandoned: ${abandoned}.`,
            mayBeRunning &&
              "A worker may still be running with the old key. Restart web and worker with the new one, then run this again.",
          ]
            .filter(Boolean)
            .join("\n");
        },
        { anyKey: true },
      ),
    );
}
