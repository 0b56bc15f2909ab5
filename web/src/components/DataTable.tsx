import { Table, VisuallyHidden } from "@mantine/core";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import classes from "./DataTable.module.css";
import { fitColumns } from "./fitColumns";

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  rowKey: (row: Row) => string | number;
  /** Cell renderers by heading. The first names the row. */
  columns: Record<string, (row: Row) => ReactNode>;
  actions?: (row: Row) => ReactNode;
  empty?: ReactNode;
}

/** A table that turns into a stack of cards on a narrow screen. */
export function DataTable<Row>({ label, rows, rowKey, columns, actions, empty }: Props<Row>) {
  const frame = useRef<HTMLDivElement>(null);

  // After every render, as any cell may have changed.
  useLayoutEffect(() => {
    const element = frame.current;
    if (!element) return;
    fitColumns(element);
    // A frame later, because fitting changes the height that is being observed.
    let request = 0;
    const observer = new ResizeObserver(() => {
      cancelAnimationFrame(request);
      request = requestAnimationFrame(() => fitColumns(element));
    });
    observer.observe(element);
    for (const table of element.children) observer.observe(table);
    return () => {
      observer.disconnect();
      cancelAnimationFrame(request);
    };
  });

  if (rows.length === 0) return empty;
  const cells = Object.entries(columns);
  return (
    <div ref={frame} className={classes.frame}>
      <Table aria-label={label} className={classes.table} verticalSpacing="sm" horizontalSpacing="md">
        <Table.Thead>
          <Table.Tr>
            {cells.map(([heading]) => (
              <Table.Th key={heading}>{heading}</Table.Th>
            ))}
            {actions && (
              <Table.Th>
                <VisuallyHidden>Actions</VisuallyHidden>
              </Table.Th>
            )}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row) => (
            <Table.Tr key={rowKey(row)}>
              {cells.map(([heading, render]) => (
                <Table.Td key={heading} data-heading={heading}>
                  {render(row)}
                </Table.Td>
              ))}
              {actions && <Table.Td className={classes.actions}>{actions(row)}</Table.Td>}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
