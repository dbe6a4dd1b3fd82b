import js from "@eslint/js";
import { createTypeScriptImportResolver } from "eslint-import-resolver-typescript";
import { importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

const TESTS = ["**/*.test.ts", "test/**/*.ts", "e2e/**/*.ts"];

/** Everything in lib, top first. Imports run down this list and never up. */
export const LAYERS = [
  "runtime.ts",
  "api",
  "jobs",
  "reports",
  "privacy",
  "billing/notices",
  "billing/tax",
  "billing/checkout",
  "billing/renewals",
  "billing/reconciliation",
  "billing/statements",
  "billing/transfers",
  "billing/refunds",
  "billing/credit",
  "billing/payments",
  "billing/pay-links",
  "billing/catalog",
  "billing/bills",
  "billing/preferences",
  "billing/subscriptions",
  "billing/methods",
  "billing/books",
  "messaging",
  "invoices",
  "identity",
  "events",
  "context.ts",
  "gateways",
  "contract",
  "platform",
  "pricing",
];

const IMPORT_DIRECTION = [
  ...LAYERS.slice(1).map((layer, above) => ({
    target: `lib/${layer}`,
    from: LAYERS.slice(0, above + 1).map((higher) => `lib/${higher}`),
    message: "Imports run down the list of layers: see docs/contributing/architecture.md.",
  })),
  { target: "lib", from: ["app", "cli", "components"] },
  { target: "components", from: ["app", "cli"] },
  { target: "app", from: "cli" },
  { target: ["app", "components", "lib"], from: ["sandbox", "test", "e2e", "bench"] },
  {
    target: "sandbox",
    from: ["app", "cli", "components", "lib"],
    message: "A stand-in shares no code with the client that it checks.",
  },
];

export default defineConfig(
  globalIgnores([
    ".*/",
    "dist",
    "lib/platform/db/generated",
    "next-env.d.ts",
    "test-results",
    "playwright-report",
  ]),
  js.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
  {
    files: ["**/*.{ts,tsx}"],
    extends: [ts.configs.recommended],
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      "@typescript-eslint/await-thenable": "error",
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": [
        "error",
        { checksVoidReturn: { attributes: false } },
      ],
      "@typescript-eslint/only-throw-error": "error",
      "@typescript-eslint/return-await": ["error", "error-handling-correctness-only"],
    },
  },
  {
    files: ["{app,cli,components,lib,sandbox}/**/*.{ts,tsx}"],
    ignores: [...TESTS, "**/testing/**"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts", ".tsx"],
      "import-x/resolver-next": [createTypeScriptImportResolver()],
    },
    rules: {
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "import-x/no-restricted-paths": [
        "error",
        { basePath: import.meta.dirname, zones: IMPORT_DIRECTION },
      ],
    },
  },
  {
    files: ["lib/pricing/**"],
    ignores: TESTS,
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ regex: "^node:", message: "Pricing also runs in the browser." }] },
      ],
    },
  },
  {
    files: ["components/**/*.{ts,tsx}"],
    ignores: TESTS,
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              regex: "^@/lib/(?!pricing/)",
              allowTypeImports: true,
              message: "Components may take code from lib/pricing alone, and types from anywhere.",
            },
          ],
        },
      ],
    },
  },
  { files: ["{app,components}/**/*.{ts,tsx}"], extends: [reactHooks.configs.flat.recommended] },
  { files: TESTS, rules: { "@typescript-eslint/no-explicit-any": "off" } },
);
