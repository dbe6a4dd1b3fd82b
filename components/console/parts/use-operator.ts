import { useQuery, useQueryClient, type UseQueryResult } from "@tanstack/react-query";
import { api, ApiError, type ApiOptions } from "@/components/api";

const OPERATOR = "operator";

type Params = Record<string, string | number | boolean | null | undefined>;

/** The address of a route under /v1/operator. Empty parameters are left out. */
export function operatorHref(path: string, params: Params = {}): string {
  const given = Object.entries(params).filter(([, value]) => value != null && value !== "");
  const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return `/v1/operator${path}${given.length > 0 ? `?${query}` : ""}`;
}

export async function operatorApi<Reply>(path: string, options?: ApiOptions): Promise<Reply> {
  try {
    return await api<Reply>(operatorHref(path), options);
  } catch (error) {
    if (!(error instanceof ApiError) || error.code !== "second_factor_required") throw error;
    throw new ApiError(error.code, "The console needs a new code. Reload the page to give one.");
  }
}

/** A route's whole reply. While other parameters load, the last reply from the same path stays. */
export function useOperator<Reply>(
  path: string,
  params: Params = {},
  { enabled = true }: { enabled?: boolean } = {},
): UseQueryResult<Reply> {
  const href = operatorHref(path, params);
  return useQuery<Reply>({
    queryKey: [OPERATOR, path, href],
    queryFn: ({ signal }) => operatorApi(href.slice(operatorHref("").length), { signal }),
    placeholderData: (last, query) => (query?.queryKey[1] === path ? last : undefined) as never,
    enabled,
  });
}

/** What a POST would do, asked with `dryRun`. */
export function useDryRun<Reply>(path: string, body: object = {}): UseQueryResult<Reply> {
  return useQuery<Reply>({
    queryKey: [OPERATOR, path, body],
    queryFn: ({ signal }) => operatorApi(path, { body: { ...body, dryRun: true }, signal }),
    gcTime: 0,
  });
}

/** Gives a function that loads everything on the page again. */
export function useRefresh(): () => Promise<void> {
  const client = useQueryClient();
  return () => client.invalidateQueries({ queryKey: [OPERATOR] });
}
