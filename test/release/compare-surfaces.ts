import { type Direction, type Roots, compareSchemas, resolve } from "./compare-schemas";
import { compareValues } from "./compare-values";

function* compareContent(roots: Roots, before: any, now: any, direction: Direction, at: string) {
  for (const [type, { schema = {} }] of Object.entries<any>(before?.content ?? {})) {
    const content = now?.content?.[type];
    yield* compareSchemas(roots, schema, content && (content.schema ?? {}), direction, at);
  }
}

/** Parameters are compared as the fields of one object. */
function parametersOf(root: any, { parameters = [] }: any) {
  const all = parameters.map((each) => resolve(root, each));
  const nameOf = (parameter: any) => `${parameter.in} ${parameter.name}`;
  return {
    properties: Object.fromEntries(all.map((each) => [nameOf(each), each.schema])),
    required: all.filter(({ required }) => required).map(nameOf),
  };
}

/** A way to sign in, of which a route lists those that will do. */
const waysIn = ({ security = [] }: any): string[] =>
  security.length === 0
    ? ["nothing"]
    : security.map((way) => Object.keys(way).join(" and ") || "nothing");

/** `sent` is the direction of the operation's request: we send an outbound webhook's. */
function* compareOperation(roots: Roots, before: any, now: any, sent: Direction, at: string) {
  // A generated client names its methods by these.
  yield* compareValues(before.operationId, now.operationId, `${at} > operationId`);
  for (const way of waysIn(now).includes("nothing") ? [] : waysIn(before)) {
    if (!waysIn(now).includes(way)) yield `${at}: ${way} no longer signs it in`;
  }
  yield* compareSchemas(
    roots,
    parametersOf(roots.before, before),
    parametersOf(roots.now, now),
    sent,
    at,
  );
  if (now.requestBody?.required && !before.requestBody?.required)
    yield `${at} > body: is now required`;
  yield* compareContent(roots, before.requestBody, now.requestBody, sent, `${at} > body`);

  for (const status of Object.keys(before.responses)) {
    const had = resolve(roots.before, before.responses[status]);
    const has = resolve(roots.now, now.responses[status]);
    if (!has) yield `${at} > ${status}: is gone`;
    else yield* compareContent(roots, had, has, "reply", `${at} > ${status}`);
    for (const header of Object.keys((has && had.headers) ?? {})) {
      if (!has.headers?.[header]) yield `${at} > ${status} > header ${header}: is gone`;
    }
  }
}

function* compareDocuments(before: any, now: any) {
  for (const [section, sent] of [
    ["paths", "request"],
    ["webhooks", "reply"],
  ] as const) {
    for (const [path, item] of Object.entries<any>(before[section])) {
      for (const method of Object.keys(item)) {
        const [at, operation] = [`${method.toUpperCase()} ${path}`, now[section]?.[path]?.[method]];
        if (operation) yield* compareOperation({ before, now }, item[method], operation, sent, at);
        else yield `${at}: is gone`;
      }
    }
  }
}

/** All that was removed or narrowed between two results of `describeSurface`. */
export function compareSurfaces(before: any, now: any): string[] {
  const { openapi, sandboxCommands, ...rest } = before;
  return [
    ...compareDocuments(openapi, now.openapi),
    ...Object.entries(sandboxCommands).flatMap(([path, had]) => {
      const has = now.sandboxCommands[path];
      return compareSchemas({ before: had, now: has }, had, has, "request", path);
    }),
    ...compareValues(rest, now),
  ];
}
