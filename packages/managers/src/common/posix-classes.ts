const CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    alpha: "A-Za-z",
    digit: "0-9",
    alnum: "A-Za-z0-9",
    upper: "A-Z",
    lower: "a-z",
    xdigit: "0-9A-Fa-f",
    space: "\\s",
    blank: " \\t",
    punct: "!-/:-@[-`{-~",
  }),
);

/** A POSIX regular expression with its classes, such as `[:digit:]`, written out, since JavaScript lacks them. */
export function expandPosixClasses(source: string): string {
  return source.replace(/\[:(\w+):\]/g, (whole, name: string) => CLASSES.get(name) ?? whole);
}
