/** The code in the link that the server printed, or undefined if the text is not such a link. */
export function codeInLink(text: string): string | undefined {
  return /#code=([^&\s]+)/.exec(text)?.[1];
}
