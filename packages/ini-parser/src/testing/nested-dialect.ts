import type { IniDialect } from "../index.js";

/** A dialect with nesting, two kinds of end marker and multi-line values, written with POSIX patterns. */
export const nestedDialect: IniDialect = {
  comments: ["^[[:space:]]*#", "//.*"],
  sections: [
    { begin: { pattern: "<([^>]+)>", template: "<%s>" }, end: { pattern: "</([^>]+)>", template: "</%s>" } },
    { begin: { pattern: "([[:alpha:]]+) *[{]", template: "%s {\n" }, end: { pattern: "[}]", template: "}\n" } },
    { begin: { pattern: "\\[([^]]+)]", template: "[%s]" } },
  ],
  entries: [
    { pattern: '([[:alnum:]]+) *= *([^";]*);', template: "%s = %s;" },
    {
      pattern: '([[:alnum:]]+) *= *"([^"]*)"',
      template: '%s = "%s"',
      multiline: { begin: '([[:alnum:]]+) *= *"([^"]*)', end: '([^"]*)"' },
    },
  ],
  globalValues: true,
  indent: "  ",
};
