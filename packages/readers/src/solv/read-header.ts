import { FLAG_USER_DATA, MAGIC, MAX_USER_DATA } from "./format.js";
import type { SolvInput } from "./solv-input.js";

/** The counts include the entries that are not stored: string, key and schema 0, and directories 0 and 1. */
export interface SolvHeader {
  readonly strings: number;
  readonly relations: number;
  readonly directories: number;
  readonly solvables: number;
  readonly keys: number;
  readonly schemata: number;
  readonly flags: number;
  readonly userData: Uint8Array | undefined;
}

/** Reads the header and the user data. */
export function readHeader(input: SolvInput): SolvHeader {
  if (input.end === 0) throw input.error("the file is empty", "EMPTY_INPUT");
  if (input.end < 4 || input.u32() !== MAGIC) {
    input.at = 0;
    throw input.error("not a .solv file", "WRONG_FORMAT");
  }
  const version = input.u32();
  if (version !== 8 && version !== 9) {
    throw input.error(`.solv version ${version} is not supported, only 8 and 9`, "UNSUPPORTED");
  }
  const [strings, relations, directories, solvables, keys, schemata, flags] = Array.from({ length: 7 }, () =>
    input.u32(),
  );
  if (strings === 0 || directories === 1) throw input.error("the header has an impossible count");
  let userData: Uint8Array | undefined;
  if (flags & FLAG_USER_DATA) {
    const size = input.u32();
    if (size > MAX_USER_DATA) throw input.error(`the user data is longer than ${MAX_USER_DATA} bytes`);
    userData = input.take(size).slice();
  }
  return { strings, relations, directories, solvables, keys, schemata, flags, userData };
}
