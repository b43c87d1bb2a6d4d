import { NameTable } from "../common/name-table.js";

/** The fields of a binary package that are kept. Each number is also a bit of a stanza's set of fields. */
export const PACKAGE = 1;
export const VERSION = 2;
export const ARCHITECTURE = 3;
export const DESCRIPTION = 4;
export const SOURCE = 5;
export const FILENAME = 6;
export const HOMEPAGE = 7;
export const INSTALLED_SIZE = 8;
export const SIZE = 9;
export const MULTI_ARCH = 10;
export const STATUS = 11;
export const PRIORITY = 12;
export const ESSENTIAL = 13;
export const PROTECTED = 14;
/** The older name of Protected. */
export const IMPORTANT = 15;
export const PHASED = 16;
export const MAINTAINER = 17;
/** Checksums, weakest first. */
export const MD5SUM = 18;
export const SHA1 = 19;
export const SHA256 = 20;
export const SHA512 = 21;
/** The dependency fields come last. */
export const DEPENDS = 22;
export const PRE_DEPENDS = 23;
export const CONFLICTS = 24;
export const BREAKS = 25;
export const PROVIDES = 26;
export const RECOMMENDS = 27;
export const SUGGESTS = 28;
export const ENHANCES = 29;
export const REPLACES = 30;

/** The fields' names, by number. */
export const FIELD_NAMES: readonly string[] = [
  "",
  ...["Package", "Version", "Architecture", "Description", "Source", "Filename", "Homepage", "Installed-Size", "Size"],
  ...[
    "Multi-Arch",
    "Status",
    "Priority",
    "Essential",
    "Protected",
    "Important",
    "Phased-Update-Percentage",
    "Maintainer",
  ],
  ...["MD5sum", "SHA1", "SHA256", "SHA512"],
  ...["Depends", "Pre-Depends", "Conflicts", "Breaks", "Provides", "Recommends", "Suggests", "Enhances", "Replaces"],
];

/** A table that tells the fields' numbers from their names. */
export function fieldTable(): NameTable {
  const numbers = Object.fromEntries(FIELD_NAMES.map((name, field) => [name.toLowerCase(), field]));
  // Control characters, a no-break space or a byte-order mark must not turn a known field into an unknown one.
  const ends = String.fromCharCode(...Array(0x21).keys(), 0xc2, 0xef);
  return new NameTable(numbers, { ends: `:${ends}`, ignoreCase: true });
}
