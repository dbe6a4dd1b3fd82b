import setupPostgres from "./setup-postgres";
import { startStack } from "./stack";

/** Starts the production stack that `sharedApp` hands to API and browser tests. */
export default async function setup(): Promise<() => Promise<void>> {
  const closePostgres = await setupPostgres();
  const stack = await startStack({ env: { SELLER_PHONE: "+254 700 000 000" } }).catch(
    async (error: unknown) => {
      await closePostgres();
      throw error;
    },
  );
  process.env.TEST_STACK_ENV = JSON.stringify(stack.env);
  return async () => {
    const errors = stack
      .logs()
      .split("\n")
      .filter((line) => /"level":"(error|fatal)"|⨯/.test(line));
    if (errors.length > 0)
      console.error(`The app logged errors:\n${errors.slice(0, 20).join("\n")}`);
    await stack.close().finally(closePostgres);
  };
}
