import { ATTRIBUTE_KEYS } from "./keys.js";

const OTHER_STRINGS = [
  "solvable:prereqmarker",
  "solvable:filemarker",
  "namespace:installed",
  "namespace:modalias",
  "namespace:splitprovides",
  "namespace:language",
  "namespace:filesystem",
  "namespace:otherproviders",
  "system:system",
  "src",
  "nosrc",
  "noarch",
  "all",
  "any",
] as const;

/** The strings that every pool starts with, in the order of their ids. */
export const KNOWN_STRINGS = ["", ...ATTRIBUTE_KEYS, ...OTHER_STRINGS] as const;

/** The id that a constant string has in every pool. Look it up once, not in a loop. */
export function knownId(text: (typeof KNOWN_STRINGS)[number]): number {
  return KNOWN_STRINGS.indexOf(text) + 1;
}

export const ID_EMPTY = 1;
/** In a requires list, pre-requires follow this entry. */
export const PREREQ_MARKER: number = knownId("solvable:prereqmarker");
/** In a provides list, paths that were found in the file list follow this entry. */
export const FILE_MARKER: number = knownId("solvable:filemarker");
export const ARCH_SRC: number = knownId("src");
export const ARCH_NOSRC: number = knownId("nosrc");
export const ARCH_NOARCH: number = knownId("noarch");
export const ARCH_ALL: number = knownId("all");
export const ARCH_ANY: number = knownId("any");
export const NAMESPACE_SPLITPROVIDES: number = knownId("namespace:splitprovides");
export const NAMESPACE_OTHERPROVIDERS: number = knownId("namespace:otherproviders");
export const KEY_NAME: number = knownId("solvable:name");
export const KEY_FILELIST: number = knownId("solvable:filelist");
/** The keys of the dependency lists are consecutive: the key of list `kind` is `KEY_PROVIDES + kind`. */
export const KEY_PROVIDES: number = knownId("solvable:provides");
