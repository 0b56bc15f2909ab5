/** Who gets the access, in plain words, given a consent's `redirect_host`. */
export function describeRecipient(host: string): string {
  if (host === "localhost") return "A program on your own computer, not the app.";
  if (host.endsWith(":"))
    return `Whichever program opens ${host} links. It may pass the access on to somewhere else.`;
  return "Whoever runs that site.";
}
