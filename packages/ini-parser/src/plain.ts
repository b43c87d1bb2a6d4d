import ini from "ini";
import type { IniOptions } from "./document.js";
import { decodeText } from "./encoding.js";
import { IniError, quoted } from "./errors.js";

/** A single value in a {@link PlainObject}. */
export type PlainValue = string | number | boolean | null;

/** Data as the `ini` package sees it: dotted sections nest, `key[]` makes an array, and `true` is a boolean. */
export interface PlainObject {
  [name: string]: PlainValue | PlainValue[] | PlainObject;
}

/** How `stringifyObject` lays out the text. */
export interface StringifyOptions {
  /** Blanks around `=`. */
  readonly whitespace?: boolean;
  /** Line up the `=` of each section. */
  readonly align?: boolean;
  /** Sort keys and sections. */
  readonly sort?: boolean;
}

/** Reads a file as npm does, in any supported encoding. For `.repo` and sysconfig files use `IniDocument`. */
export function parseObject(
  source: string | Uint8Array,
  options: Pick<IniOptions, "encoding" | "file"> = {},
): PlainObject {
  return ini.parse(decodeText(source, options.encoding, options.file).text);
}

/** Writes data as npm does. Throws on a value that `ini` would not read back, such as one with two backslashes. */
export function stringifyObject(object: PlainObject, options: StringifyOptions = {}): string {
  const text = ini.stringify(object, { ...options, platform: "linux" });
  checkReadBack(object, ini.parse(text), []);
  return text;
}

function checkReadBack(given: unknown, read: unknown, path: readonly string[]): void {
  if (typeof given === "object" && given !== null) {
    for (const [name, value] of Object.entries(given)) checkReadBack(value, Object(read)[name], [...path, name]);
  } else if (given === undefined || (typeof read === "object" && read !== null) || String(given) !== String(read)) {
    throw new IniError("INI_BAD_EDIT", `ini would not read ${quoted(path.join("."))} back; write it with IniDocument`);
  }
}
