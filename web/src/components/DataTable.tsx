import { Table, VisuallyHidden } from "@mantine/core";
import type { ReactNode } from "react";
import classes from "./DataTable.module.css";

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
  if (rows.length === 0) return empty;
  const cells = Object.entries(columns);
  return (
    <div className={classes.frame}>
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
