import { upload } from "@/api/client";

/** A file, and what the owner has said about it. */
export interface Choices {
  file: File;
  /** Fields by the number of their column. */
  columns: Record<number, string>;
  encoding?: string;
  skipBadRows?: boolean;
}

export function importRequest({ file, columns, encoding, skipBadRows }: Choices) {
  const request = upload("file", file);
  const form = request.bodySerializer();
  for (const [number, field] of Object.entries(columns)) form.append("column", `${field}=#${number}`);
  if (encoding) form.set("encoding", encoding);
  if (skipBadRows) form.set("skip_bad_rows", "true");
  return request;
}
