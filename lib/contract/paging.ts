import { z } from "zod";
import { fields, MAX_PAGE_SIZE, type Paging, pagingFields } from "./fields";

const DEFAULT_PAGE_SIZE = 20;

export interface Page {
  /** For a Prisma query. */
  rows: { skip: number; take: number };
  describe(total: number): Paging;
}

export function pageOf({ page = 1, limit: wanted = DEFAULT_PAGE_SIZE }: PageQuery): Page {
  const limit = Math.min(wanted, MAX_PAGE_SIZE);
  return {
    rows: { skip: (page - 1) * limit, take: limit },
    describe: (total) => ({ page, limit, total, totalPages: Math.ceil(total / limit) }),
  };
}

export const pageQuery = fields(pagingFields);
export type PageQuery = z.infer<typeof pageQuery>;
