import { defineConfig } from "vitest/config";

// These tests mock nothing and keep their state in Postgres, so files can share loaded modules.
const SHARED_MODULES = { isolate: false };
// A mock takes hold only in fresh modules, and would stay for the files that follow.
const ISOLATED = "test/db/**/*.isolated.test.ts";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    // Most tests wait on Postgres or HTTP, so even two cores keep three files busy.
    maxWorkers: 3,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 100 } },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["{app,bench,cli,components,lib,sandbox,scripts,test/simulation}/**/*.test.ts"],
        },
      },
      {
        extends: true,
        test: {
          name: "db",
          include: ["test/db/**/*.test.ts"],
          exclude: [ISOLATED],
          globalSetup: "test/support/setup-postgres.ts",
          ...SHARED_MODULES,
        },
      },
      {
        extends: true,
        test: {
          name: "db-isolated",
          include: [ISOLATED],
          globalSetup: "test/support/setup-postgres.ts",
        },
      },
      {
        extends: true,
        test: {
          name: "api",
          include: ["test/api/**/*.test.ts"],
          globalSetup: "test/support/setup-stack.ts",
          ...SHARED_MODULES,
        },
      },
    ],
  },
});
