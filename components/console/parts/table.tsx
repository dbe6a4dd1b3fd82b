import type { Key, ReactNode } from "react";
import { cx } from "@/components/ui/cx";

export interface Column<Row> {
  header: string;
  cell(row: Row): ReactNode;
  /** Aligned to the right, and kept on one line. */
  numeric?: boolean;
  /** For a column of buttons. Screen readers still hear its header. */
  hideHeader?: boolean;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  rowKey(row: Row, index: number): Key;
  columns: Column<Row>[];
  /** Shown in place of a table with no rows. */
  empty?: ReactNode;
}

// Inside a card it drops its own frame.
const FRAME =
  "rounded-card border border-line bg-surface in-[section]:rounded-none in-[section]:border-0";
const PADDING =
  "md:px-3 md:first:pl-5 md:last:pr-5 md:in-[section]:first:pl-0 md:in-[section]:last:pr-0";
const LABELLED =
  "max-md:flex max-md:items-baseline max-md:justify-between max-md:gap-4 max-md:text-right max-md:before:shrink-0 max-md:before:text-left max-md:before:font-normal max-md:before:text-muted max-md:before:content-[attr(data-header)]";

/** On a phone each row is a block, headed by its first column. The roles outlast that change. */
export function Table<Row>({ label, rows, rowKey, columns, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0) {
    const nothing = empty ?? "Nothing to show.";
    return <div className={cx(FRAME, "px-4 py-8 text-center text-sm text-muted")}>{nothing}</div>;
  }
  return (
    <div
      role="group"
      aria-label={label}
      tabIndex={0}
      className={cx(FRAME, "relative overflow-x-auto")}
    >
      <table role="table" aria-label={label} className="w-full text-left text-sm max-md:block">
        <thead className="max-md:sr-only">
          <tr role="row" className="border-b border-line text-xs text-muted">
            {columns.map(({ header, numeric, hideHeader }) => (
              <th
                key={header}
                role="columnheader"
                scope="col"
                className={cx(PADDING, "py-2.5 font-medium", numeric && "text-right")}
              >
                <span className={cx(hideHeader && "sr-only")}>{header}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="divide-y divide-line max-md:block">
          {rows.map((row, index) => (
            <tr
              key={rowKey(row, index)}
              role="row"
              className="max-md:grid max-md:grid-cols-1 max-md:gap-1.5 max-md:px-4 max-md:py-3 max-md:in-[section]:px-0"
            >
              {columns.map((column, place) => (
                <Cell key={column.header} column={column} first={place === 0}>
                  {column.cell(row)}
                </Cell>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Cell<Row>(props: { column: Column<Row>; first: boolean; children: ReactNode }): ReactNode {
  const { header, numeric, hideHeader } = props.column;
  return (
    <td
      role="cell"
      data-header={header}
      className={cx(
        PADDING,
        "max-md:has-[>:empty]:hidden md:py-3",
        props.first ? "max-md:font-medium" : !hideHeader && LABELLED,
        numeric && "whitespace-nowrap tabular-nums md:text-right",
      )}
    >
      <div
        className={cx("min-w-0", hideHeader && "flex flex-wrap gap-2 md:-my-1.5 md:justify-end")}
      >
        {props.children}
      </div>
    </td>
  );
}
