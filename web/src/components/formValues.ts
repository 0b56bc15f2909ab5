export type FormValues = ReturnType<typeof formValues>;

/** Typed readers for what a form submitted. */
export function formValues(data: FormData) {
  const exact = (name: string) => {
    const value = data.get(name);
    return typeof value === "string" ? value : "";
  };
  const text = (name: string) => exact(name).trim();
  return {
    /** Untrimmed, as a password must be. */
    exact,
    text,
    optional: (name: string) => text(name) || undefined,
    number: (name: string) => Number(text(name)),
    checked: (name: string) => data.has(name),
    all: (name: string) => data.getAll(name).filter((value) => typeof value === "string"),
    /** The non-empty entries of a field that holds several, between separators. */
    list: (name: string, separator: string | RegExp = ",") =>
      exact(name)
        .split(separator)
        .map((entry) => entry.trim())
        .filter(Boolean),
    /** The value, if it is one of those allowed. */
    oneOf: <T extends string>(name: string, allowed: readonly T[]) => allowed.find((v) => v === text(name)),
  };
}
