const show = (value: unknown): string => JSON.stringify(value).slice(0, 200);

/** What `before` holds and `now` does not. An object may gain fields; a list may not gain items. */
export function compareValues(before: any, now: any, at = ""): string[] {
  if (before === undefined) return [];
  if (now === undefined) return [`${at}: is gone`];
  const isNested = (value: unknown) => typeof value === "object" && value !== null;
  if (!isNested(before) || !isNested(now) || Array.isArray(before) !== Array.isArray(now)) {
    return before === now ? [] : [`${at}: was ${show(before)}, is ${show(now)}`];
  }
  if (Array.isArray(before) && before.length !== now.length) {
    return [`${at}: had ${before.length} items, has ${now.length}`];
  }
  return Object.keys(before).flatMap((key) =>
    compareValues(before[key], now[key], at ? `${at} > ${key}` : key),
  );
}
