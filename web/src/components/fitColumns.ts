/** In pixels, as the `min-width` of a column whose long words may break. */
const LONG_WORD = 192;
/** In pixels. Anything narrower is always cards. */
const NARROWEST_TABLE = 576;

/**
 * Makes a table fit its frame: by letting long words break in as few columns as possible, or else as cards.
 * CSS alone either breaks short words in every column, or lets one long address push the table off the screen.
 */
export function fitColumns(frame: HTMLElement) {
  const table = frame.querySelector("table");
  if (!table) return;
  if (frame.clientWidth < NARROWEST_TABLE) {
    table.toggleAttribute("data-cards", true);
    return;
  }
  const overflows = () => table.offsetWidth > frame.clientWidth;

  // A page that got shorter while it is measured would lose its scroll position.
  frame.style.minHeight = `${frame.offsetHeight}px`;
  table.removeAttribute("data-cards");
  for (const cell of table.querySelectorAll("[data-breaks]")) cell.removeAttribute("data-breaks");
  const widestFirst = [...(table.rows[0]?.cells ?? [])]
    .map((heading, column) => ({ column, width: heading.offsetWidth }))
    .toSorted((one, other) => other.width - one.width);
  for (const { column, width } of widestFirst) {
    if (width <= LONG_WORD || !overflows()) break;
    for (const row of table.rows) row.cells[column]?.toggleAttribute("data-breaks", true);
  }
  table.toggleAttribute("data-cards", overflows());
  frame.style.minHeight = "";
}
