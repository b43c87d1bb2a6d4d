/** The letters `SOLV`. */
export const MAGIC = 0x534f4c56;

export const FLAG_PREFIX_STRINGS = 4;
export const FLAG_SIZES_IN_BYTES = 8;
export const FLAG_USER_DATA = 16;
export const FLAG_ID_BLOCK = 32;

export const MAX_USER_DATA = 65535;
/** How deep arrays of structures may nest, counting the array of solvables. */
export const MAX_NESTING = 5;
export const PAGE_SIZE = 32768;

/** Where the values of a key are. The first two mean "in the record". */
export const STORAGE_SOLVABLE = 1;
export const STORAGE_IN_CORE = 2;
export const STORAGE_VERTICAL = 3;
export const STORAGE_ID_BLOCK = 4;

export const TYPE_PREFIX = "repokey:type:";

/** The value types, without their prefix. */
export const VALUE_TYPES = [
  "void",
  "deleted",
  "constant",
  "constantid",
  "id",
  "num",
  "str",
  "binary",
  "dir",
  "idarray",
  "relidarray",
  "dirstrarray",
  "dirnumnumarray",
  "flexarray",
  "fixarray",
  "md5",
  "sha1",
  "sha224",
  "sha256",
  "sha384",
  "sha512",
] as const;

export type ValueType = (typeof VALUE_TYPES)[number];
