import { comparisonCode, REL_EQ, type Store, setLocation } from "@solvkit/core/internal";
import type { Load, ReadInput, ReadOptions } from "./load.js";
import { feed } from "./push-parser.js";
import { quote } from "./read-error.js";
import { lineParser } from "./text.js";

/** The options for the `.PKGINFO` of an Arch or Alpine package. */
export interface PackageInfoOptions extends ReadOptions {
  /** The path of the package file. */
  readonly location?: string;
  /** The size of the package file in bytes. */
  readonly downloadSize?: number;
}

/** Calls `onField` for each `key = value` line of a `.PKGINFO` that has a value, with the key in lower case. */
export function scanPackageInfo(
  load: Load,
  input: ReadInput,
  onField: (key: string, value: string, line: number) => void,
): void {
  const parser = lineParser(load, (given, line) => {
    const text = given.trim();
    if (text === "" || text.startsWith("#")) return;
    const field = /^([\w-]+)\s*=\s*(.*)$/s.exec(text);
    if (!field) throw load.error("MALFORMED", `expected "key = value" but found ${quote(text)}`, { line });
    if (field[2] !== "") onField(field[1].toLowerCase(), field[2], line);
  });
  feed(parser, input, load.options.signal);
}

/** Stores where the package file is, and its size. */
export function setPackageFile(load: Load, p: number, { location, downloadSize }: PackageInfoOptions): void {
  if (location !== undefined) setLocation(load.store, load.area, p, location);
  if (downloadSize !== undefined) load.area.setNum(p, load.store.strings.intern("solvable:downloadsize"), downloadSize);
}

/** Stores a size or a time. Solving does not need it, so anything but a whole number is only a warning. */
export function setCount(load: Load, p: number, key: number, text: string, line?: number): void {
  if (/^\d{1,15}$/.test(text)) load.area.setNum(p, key, Number(text));
  else load.warn(`${quote(text)} is not a whole number; ${load.store.strings.text(key)} is left out`, { line });
}

function relation(store: Store, name: number, symbols: string, version: string): number {
  // apk's `~` means "this version or one that extends it", and stays in the version to say so.
  const isFuzzy = symbols.includes("~");
  const op = comparisonCode(symbols) | (isFuzzy ? REL_EQ : 0);
  return store.rels.intern(name, op, store.strings.intern(isFuzzy ? `~${version}` : version));
}

/** A dependency spelled `name` or `name>=version`; 0 if it is neither. `spelling` captures those three parts. */
export function parseCompactDep(store: Store, text: string, spelling: RegExp): number {
  const parts = spelling.exec(text);
  if (!parts) return 0;
  const name = store.strings.intern(parts[1]);
  return parts[2] === undefined ? name : relation(store, name, parts[2], parts[3]);
}

/** Sets the name, version or architecture, which must be one word and given once. */
export function setIdentity(load: Load, p: number, column: "name" | "evr" | "arch", text: string, line?: number): void {
  const { solvables, strings } = load.store;
  const what = { name: "name", evr: "version", arch: "architecture" }[column];
  const id = strings.intern(text);
  const before = solvables[column][p];
  if (/[\s\p{Cc}]/u.test(text)) throw load.error("MALFORMED", `${quote(text)} is not a valid ${what}`, { line });
  if (before !== 0 && (before !== id || column === "name")) {
    const reason = `a package has the ${what} ${quote(strings.text(before))} and also ${quote(text)}`;
    throw load.error("MALFORMED", reason, { line });
  }
  solvables[column][p] = id;
}

/** Refuses a package without a name, and under the native policy one without a version. */
export function checkIdentity(load: Load, p: number, line?: number): void {
  const { solvables, strings } = load.store;
  if (solvables.name[p] === 0) throw load.error("MALFORMED", "a package has no name", { line });
  if (solvables.evr[p] === 0 && load.native) {
    throw load.error("MALFORMED", `${quote(strings.text(solvables.name[p]))} has no version`, { line });
  }
}
