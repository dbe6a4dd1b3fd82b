/** Where a hosted checkout sends the payer back to. */
export function returnUrls(returnUrl: string, reference: string): { done: string; cancel: string } {
  const url = new URL(returnUrl);
  url.searchParams.set("reference", reference);
  const done = url.href;
  url.searchParams.set("cancelled", "1");
  return { done, cancel: url.href };
}
