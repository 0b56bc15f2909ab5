/** In pixels, as the `min-width` of a column that breaks only long words. */
const LONG_WORD = 192;

/**
 * Makes a table fit its frame by letting words break in as few columns as possible, the widest first.
 * CSS alone either breaks short words in every column, or lets one long address push the table off the screen.
 */
export function fitColumns(frame: HTMLElement) {
  const table = frame.querySelector("table");
  if (!table) return;
  const rows = [...table.rows];
  const overflows = () => table.offsetWidth > frame.clientWidth;
  const mark = (column: number, breaks: string) => {
    for (const row of rows) row.cells[column]?.setAttribute("data-breaks", breaks);
  };

  for (const cell of table.querySelectorAll("[data-breaks]")) cell.removeAttribute("data-breaks");
  if (!overflows()) return;
  const widestFirst = [...(rows[0]?.cells ?? [])]
    .map((heading, column) => ({ column, width: heading.offsetWidth }))
    .toSorted((one, other) => other.width - one.width);
  for (const { column, width } of widestFirst) {
    if (width > LONG_WORD && overflows()) mark(column, "long-words");
  }
  for (const { column } of widestFirst) {
    if (overflows()) mark(column, "any-word");
  }
}
