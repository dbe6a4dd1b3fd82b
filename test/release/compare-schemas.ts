/** A request must take all that it took. A reply must give all that it gave, in the same types. */
export type Direction = "request" | "reply";

/** The documents that `$ref`s point into. */
export interface Roots {
  before: any;
  now: any;
}

const FLOORS = ["minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties"];
const CEILINGS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];
const SHAPES = ["pattern", "format", "multipleOf", "not", "allOf"];

export function resolve(root: any, node: any): any {
  if (!node?.$ref) return node;
  const [, ...steps] = node.$ref.split("/");
  return resolve(
    root,
    steps.reduce((parent, step) => parent[step], root),
  );
}

/** The alternatives of a schema, each with one type at most. */
function variants(root: any, node: any): any[] {
  const { anyOf, oneOf, ...schema } = resolve(root, node);
  const listed = anyOf ?? oneOf;
  if (listed)
    return listed.flatMap((each) => variants(root, { ...schema, ...resolve(root, each) }));
  return [schema.type].flat().map((type) => ({ ...schema, type }));
}

const covers = (wide: any, narrow: any): boolean =>
  !wide.type || wide.type === narrow.type || (wide.type === "number" && narrow.type === "integer");

const valuesOf = (schema: any): unknown[] | undefined =>
  "const" in schema ? [schema.const] : schema.enum;

function* compareLimits(before: any, now: any, direction: Direction): Generator<string> {
  const [had, has] = [valuesOf(before), valuesOf(now)];
  for (const value of has && had ? had : []) {
    if (!has?.includes(value)) yield `lost the value ${JSON.stringify(value)}`;
  }
  if (direction === "reply") {
    if (before.format && before.format !== now.format) yield `is no longer a ${before.format}`;
    return;
  }
  if (has && !had) yield "takes listed values only";
  // A list of words may become free text, with limits that those words keep to.
  if (had?.every((value) => typeof value === "string")) {
    const fits = (word: any) =>
      word.length >= (now.minLength ?? 0) &&
      word.length <= (now.maxLength ?? Infinity) &&
      new RegExp(now.pattern ?? "", "u").test(word);
    if (!had.every(fits)) yield "refuses a word that it listed";
    return;
  }
  const tighter = [
    ...FLOORS.filter((limit) => now[limit] > (before[limit] ?? -Infinity)),
    ...CEILINGS.filter((limit) => now[limit] < (before[limit] ?? Infinity)),
    ...SHAPES.filter(
      (shape) => shape in now && JSON.stringify(now[shape]) !== JSON.stringify(before[shape]),
    ),
  ];
  for (const limit of tighter) yield `has a tighter ${limit}`;
  if (now.additionalProperties === false && before.additionalProperties !== false) {
    yield "refuses unknown fields";
  }
  if ("default" in before && JSON.stringify(before.default) !== JSON.stringify(now.default)) {
    yield "has another default";
  }
}

function* compareVariant(roots: Roots, before: any, now: any, direction: Direction, at: string) {
  for (const problem of compareLimits(before, now, direction)) yield `${at}: ${problem}`;
  const [wasRequired, isRequired] = [before.required ?? [], now.required ?? []];
  if (direction === "request") {
    for (const name of isRequired) {
      if (!wasRequired.includes(name)) yield `${at} > ${name}: is now required`;
    }
  } else {
    for (const name of wasRequired) {
      const isGone = before.properties?.[name] && !now.properties?.[name];
      if (!isRequired.includes(name) && !isGone) yield `${at} > ${name}: may now be missing`;
    }
  }
  for (const [name, field] of Object.entries(before.properties ?? {})) {
    yield* compareSchemas(roots, field, now.properties?.[name], direction, `${at} > ${name}`);
  }
  for (const part of ["items", "additionalProperties", "propertyNames"]) {
    if (typeof before[part] !== "object") continue;
    yield* compareSchemas(roots, before[part], now[part] || {}, direction, `${at} > ${part}`);
  }
}

/** How a JSON Schema was narrowed. New fields, and new values in a list, are no break. */
export function compareSchemas(
  roots: Roots,
  before: any,
  now: any,
  direction: Direction,
  at: string,
): string[] {
  if (!now) return [`${at}: is gone`];
  const [had, has] = [variants(roots.before, before), variants(roots.now, now)];
  const problems = had.flatMap((old) => {
    const [closest] = has
      .filter((each) => covers(each, old))
      .map((each) => [...compareVariant(roots, old, each, direction, at)])
      .sort((a, b) => a.length - b.length);
    return closest ?? [`${at}: is no longer of type ${old.type ?? "any"}`];
  });
  const surprises =
    direction === "reply" ? has.filter((each) => !had.some((old) => covers(old, each))) : [];
  return [
    ...problems,
    ...surprises.map(({ type }) => `${at}: may now be of type ${type ?? "any"}`),
  ];
}
