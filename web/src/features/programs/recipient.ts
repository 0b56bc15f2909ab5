/** Who gets the access, in plain words, given a consent's `redirect_host`. */
export function describeRecipient(host: string): string {
  if (host === "localhost") return "A program on this computer.";
  if (host.endsWith(":")) return `Whichever program on this computer opens ${host} links.`;
  return "Whoever runs that site.";
}
