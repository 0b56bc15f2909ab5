/** Copies what an element shows. Where that fails the text stays selected, ready for Ctrl+C. */
export async function copyText(element: HTMLElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(element.textContent);
    return true;
  } catch {
    // Plain http has no navigator.clipboard, so only the old command works there.
    getSelection()?.selectAllChildren(element);
    return document.execCommand("copy");
  }
}
