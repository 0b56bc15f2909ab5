/**
 * Lists clipped text, short words broken in the middle, and sideways scrolling. It runs in the page, so it uses
 * nothing from outside itself. Text that is cut short on purpose must offer the whole of itself in a `title`.
 */
export function layoutFaults(): string[] {
  // In pixels. Every column and card has room for a word this wide, which is about twenty letters.
  const ALWAYS_FITS = 150;
  const faults = new Set<string>();
  const range = document.createRange();
  const quote = (node: Node) => `"${node.textContent?.trim().slice(0, 60)}"`;

  const { scrollWidth, clientWidth } = document.documentElement;
  if (scrollWidth > clientWidth) faults.add(`the page scrolls sideways: ${scrollWidth} px in ${clientWidth}`);

  /** Checks the text against each box that may hide or scroll it. */
  function checkBoxes(text: Text, parent: Element, drawn: DOMRect) {
    for (let box: Element | null = parent; box && box !== document.body; box = box.parentElement) {
      const { overflowX, overflowY, position } = getComputedStyle(box);
      if (overflowX !== "visible" || overflowY !== "visible") {
        const edges = box.getBoundingClientRect();
        // A box of one pixel is for screen readers alone.
        if (edges.width <= 1 || edges.height <= 1) return "unseen";
        const beside = drawn.left < edges.left - 1 || drawn.right > edges.right + 1;
        // A font's own box may be a little taller than its line.
        const beneath = drawn.bottom > edges.bottom + 5;
        const scrolls = (overflow: string) => overflow === "auto" || overflow === "scroll";
        if (beside && scrolls(overflowX)) faults.add(`scrolls sideways: ${quote(text)}`);
        else if (beside || (beneath && !scrolls(overflowY))) {
          if (!box.closest("[title]")?.getAttribute("title")?.includes(text.data.trim())) {
            faults.add(`clipped: ${quote(text)}`);
          }
        }
        // Boxes further out see only this one.
        if (scrolls(overflowY)) break;
      }
      if (position === "fixed") break;
    }
    return "seen";
  }

  /** Not for code, in which the browser may break at any bracket. */
  function checkWords(text: Text) {
    // A line may end at a space, a dash or a question mark, and anywhere in Chinese, Japanese and Korean.
    for (const word of text.data.matchAll(/[^\s\p{Pd}?|…\u00ad\u200b\u2e80-\ud7ff]{2,}/gu)) {
      range.setStart(text, word.index);
      range.setEnd(text, word.index + word[0].length);
      const pieces = [...range.getClientRects()].filter(({ width }) => width > 0);
      const lines = new Set(pieces.map(({ top }) => Math.round(top)));
      const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
      if (lines.size > 1 && width <= ALWAYS_FITS && !isPartOfLonger(text, word.index, word[0].length)) {
        faults.add(`broken word: "${word[0]}"`);
      }
    }
  }

  /** React splits `{host}{path}` into two nodes, which together may be too long for any line. */
  function isPartOfLonger(text: Text, start: number, length: number) {
    const before =
      start === 0 && text.previousSibling instanceof Text && /\S$/.test(text.previousSibling.data);
    const after =
      start + length === text.length && text.nextSibling instanceof Text && /^\S/.test(text.nextSibling.data);
    return before || after;
  }

  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let text = texts.nextNode(); text instanceof Text; text = texts.nextNode()) {
    const parent = text.parentElement;
    if (!text.data.trim() || !parent?.checkVisibility({ visibilityProperty: true, opacityProperty: true }))
      continue;
    range.selectNodeContents(text);
    const lines = range.getClientRects().length;
    const drawn = range.getBoundingClientRect();
    if (lines > 0 && checkBoxes(text, parent, drawn) === "seen" && lines > 1 && !parent.closest("pre"))
      checkWords(text);
  }
  return [...faults];
}
