const HOME = "/billing";

/** Where to go after signing in: the page asked for if it is one of ours, and otherwise home. */
export function returnPath(appUrl: string, asked: string | undefined): string {
  const url = asked ? URL.parse(asked, appUrl) : null;
  // A browser reads a path that starts with two slashes as another host.
  if (url?.origin !== new URL(appUrl).origin || !/^\/(?!\/)/.test(url.pathname)) return HOME;
  return url.pathname + url.search + url.hash;
}
