import type { z } from "zod";
import type { commands } from "./commands/api";
import { commandPath } from "./commands/command";

export type { FaultInput } from "./core/faults";
export type { SignedWebhook } from "./core/webhooks";

type Commands = typeof commands;
type Input<Name extends keyof Commands> = z.input<Commands[Name]["input"]>;

/** One method for each command in ./commands. */
export type SandboxControl = {
  [Name in keyof Commands]: (
    ...input: object extends Input<Name> ? [Input<Name>?] : [Input<Name>]
  ) => Promise<Awaited<ReturnType<Commands[Name]["run"]>>>;
};

/**
 * A client for a running sandbox: `payCheckout({ checkout })` posts to `/control/pay-checkout`, and
 * so on. A refusal throws with the sandbox's reason. docs/trying/sandbox.md lists the commands.
 */
export function sandboxControl(url: string): SandboxControl {
  async function send(name: string, input: unknown = {}): Promise<unknown> {
    const response = await fetch(`${url}/control/${commandPath(name)}`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(input),
    });
    const body: unknown = await response.json();
    if (!response.ok) throw new Error(`Sandbox ${name}: ${(body as { error: string }).error}`);
    return body;
  }

  return new Proxy({} as SandboxControl, {
    // Without the exception for `then`, awaiting the client would take it for a promise.
    get: (_target, name) =>
      typeof name === "string" && name !== "then"
        ? (input: unknown): Promise<unknown> => send(name, input)
        : undefined,
  });
}
