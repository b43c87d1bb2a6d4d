import { DEP_LISTS, depListOfKey, KEY_NAME, KEY_PROVIDES, knownId, type StringTable } from "@solvkit/core/internal";
import { quote } from "../common/read-error.js";
import {
  FLAG_SIZES_IN_BYTES,
  STORAGE_ID_BLOCK,
  STORAGE_IN_CORE,
  STORAGE_SOLVABLE,
  STORAGE_VERTICAL,
  TYPE_PREFIX,
  VALUE_TYPES,
  type ValueType,
} from "./format.js";
import type { SolvHeader } from "./read-header.js";
import type { SolvInput } from "./solv-input.js";

/** One key of a file, with its name as the pool's id. */
export interface SolvKey {
  readonly name: number;
  readonly type: ValueType;
  readonly size: number;
  readonly storage: number;
  /** Where the area of a vertical key starts in the vertical data. */
  readonly start: number;
  /** Whether a solvable keeps this in its columns and not among its attributes. */
  readonly isCore: boolean;
  /** The dependency list, or -1. */
  readonly list: number;
  /** What numbers are multiplied by: old files give sizes in KiB. */
  readonly unit: number;
  /** Whether its values are passed over, as details that the caller does not want. */
  readonly isSkipped: boolean;
}

const SIZE_KEYS = [knownId("solvable:installsize"), knownId("solvable:downloadsize"), knownId("delta:downloadsize")];

const DETAIL_KEYS = (["summary", "description", "url", "checksum", "mediadir", "mediafile"] as const).map((name) =>
  knownId(`solvable:${name}`),
);

function suitsStorage(type: ValueType, storage: number, isCore: boolean): boolean {
  if (storage === STORAGE_VERTICAL) return !isCore && !["fixarray", "flexarray", "relidarray"].includes(type);
  return storage === STORAGE_ID_BLOCK
    ? type === "idarray"
    : storage === STORAGE_SOLVABLE || storage === STORAGE_IN_CORE;
}

/** Reads the keys. Key `n` of the file is at index `n - 1`. */
export function readKeys(
  input: SolvInput,
  header: SolvHeader,
  ids: Int32Array,
  strings: StringTable,
  keepsDetails: boolean,
): SolvKey[] {
  const keys: SolvKey[] = [];
  let start = 0;
  while (keys.length + 1 < header.keys) {
    const name = ids[input.varint()];
    const typeId = ids[input.varint()];
    const size = input.varint();
    const storage = input.varint();
    if (!(name > 0 && typeId > 0 && size < 2 ** 32)) throw input.error(`key ${keys.length + 1} is out of range`);
    const typeName = strings.text(typeId);
    const type = VALUE_TYPES.find((known) => TYPE_PREFIX + known === typeName);
    const isCore = name >= KEY_NAME && name < KEY_PROVIDES + DEP_LISTS;
    if (type === undefined || !suitsStorage(type, storage, isCore)) {
      const reason = `${quote(strings.text(name))} has the unsupported type ${quote(typeName)} with storage ${storage}`;
      throw input.error(reason, "UNSUPPORTED");
    }
    const isKib = (header.flags & FLAG_SIZES_IN_BYTES) === 0 && storage === STORAGE_IN_CORE && SIZE_KEYS.includes(name);
    const isSkipped = !keepsDetails && DETAIL_KEYS.includes(name);
    keys.push({
      name,
      type,
      size,
      storage,
      start,
      isCore,
      list: depListOfKey(name),
      unit: isKib ? 1024 : 1,
      isSkipped,
    });
    if (storage === STORAGE_VERTICAL) start += size;
  }
  return keys;
}

/** Reads the schemata: for each, the keys that its records have. */
export function readSchemata(input: SolvInput, header: SolvHeader, keys: readonly SolvKey[]): SolvKey[][] {
  const schemata: SolvKey[][] = [[]];
  let room = input.varint();
  while (schemata.length < header.schemata) {
    const schema: SolvKey[] = [];
    do {
      const number = input.element();
      if (number === 0 && !input.more) break;
      if (number === 0 || number > keys.length) throw input.error(`there is no key ${number}`);
      schema.push(keys[number - 1]);
    } while (input.more);
    room -= schema.length + 1;
    if (room < 0) throw input.error("the schemata are longer than their stated size");
    schemata.push(schema);
  }
  return schemata;
}
