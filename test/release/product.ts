// All that these tests take from inside the product, so that moving a module changes one file.
export { adminProgram } from "@/cli/admin";
export { cookieName, sealSession } from "@/lib/identity/session-cookie";
export { signIn } from "@/lib/identity/sign-in";
export { handleApi } from "@/lib/api";
export { migrate } from "@/lib/platform/db/migrate";
export { ERROR_STATUS } from "@/lib/platform/errors";
export { createTasks } from "@/lib/jobs/tasks";
export { createLogger } from "@/lib/platform/log";
export { openApiDocument } from "@/lib/api/openapi/document";
export { createContext } from "@/lib/runtime";
export { readSettings } from "@/lib/platform/settings";
export { VARIABLE_NAMES, parseVariables } from "@/lib/platform/settings/environment";
