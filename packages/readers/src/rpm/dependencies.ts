import {
  CONFLICTS,
  ENHANCES,
  knownId,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REL_EQ,
  REL_GT,
  REL_LT,
  REQUIRES,
  type StringTable,
  SUGGESTS,
  SUPPLEMENTS,
} from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { readRichDep } from "../common/rich-dependency.js";
import { applySuseRewrites } from "../common/suse-rewrites.js";
import type { RpmHeader, StringList } from "./header.js";
import { DEPENDENCY_TAGS, type DependencyTags } from "./tags.js";

const LESS = 2;
const GREATER = 4;
const EQUAL = 8;
/** The bare `PreReq:` of old packages counts for both. */
const FOR_INSTALL = (1 << 6) | (1 << 9) | (1 << 10);
const FOR_ERASE = (1 << 6) | (1 << 11) | (1 << 12);
/** Marks recommends among the old suggests, and supplements among the old enhances. */
const STRONG = 1 << 27;
const OPENING = 0x28;
const ZERO = 0x30;
const COLON = 0x3a;

const IGNORED_WHEN_INSTALLED = knownId("solvable:prereq_ignoreinst");
const ORDER_WITH_REQUIRES = knownId("solvable:orderwithrequires");
const TRIGGERS = knownId("solvable:triggers");

interface Entry {
  readonly dep: number;
  readonly flags: number;
}

function intern(strings: StringTable, list: StringList, index: number, skip = 0): number {
  if (!list.ascii) return strings.intern(list.text(index).slice(skip));
  return strings.internBytes(list.bytes, list.start(index) + skip, list.end(index));
}

function internVersion(strings: StringTable, list: StringList, index: number): number {
  const start = list.start(index);
  const zeroEpoch = list.bytes[start] === ZERO && list.bytes[start + 1] === COLON && list.end(index) > start + 2;
  return intern(strings, list, index, zeroEpoch ? 2 : 0);
}

function readEntries(load: Load, header: RpmHeader, [nameTag, versionTag, flagTag]: DependencyTags): Entry[] {
  const { store } = load;
  const names = header.strings(nameTag);
  const versions = header.strings(versionTag);
  const allFlags = header.numbers(flagTag);
  // Before rpm 3.0.4, provides and obsoletes were bare names.
  const bare = versions.length === 0 && allFlags.length === 0;
  if (!bare && (versions.length !== names.length || allFlags.length !== names.length)) {
    throw header.damaged(`the dependency tags ${nameTag}, ${versionTag} and ${flagTag} differ in length`);
  }
  const entries: Entry[] = [];
  const place = () => ({ offset: header.offset });
  for (let index = 0; index < names.length; index++) {
    const flags = bare ? 0 : allFlags[index];
    const op = (flags & LESS ? REL_LT : 0) | (flags & GREATER ? REL_GT : 0) | (flags & EQUAL ? REL_EQ : 0);
    const rich = names.bytes[names.start(index)] === OPENING;
    let dep = rich ? readRichDep(load, names.text(index), place) : intern(store.strings, names, index);
    if (!rich && op !== 0) dep = store.rels.intern(dep, op, internVersion(store.strings, versions, index));
    if (dep !== 0) entries.push({ dep, flags });
    else load.warn(`dropped the malformed dependency ${quote(names.text(index))}`, place());
  }
  return entries;
}

function addRequires(load: Load, p: number, entries: readonly Entry[]): void {
  const installOnly = new Set<number>();
  for (const { dep, flags } of entries) {
    load.writer.addDep(flags & (FOR_INSTALL | FOR_ERASE) ? PRE_REQUIRES : REQUIRES, dep);
    if (flags & FOR_INSTALL) installOnly.add(dep);
  }
  for (const { dep, flags } of entries) if (flags & FOR_ERASE) installOnly.delete(dep);
  for (const dep of installOnly) load.area.addId(p, IGNORED_WHEN_INSTALLED, dep);
}

/** Gives the writer the dependencies of solvable `p`, whose name, version and architecture are set. */
export function addDependencies(load: Load, header: RpmHeader, p: number, rpmlib: "keep" | "drop"): void {
  const { writer, store, area } = load;
  const read = (list: keyof typeof DEPENDENCY_TAGS): Entry[] => readEntries(load, header, DEPENDENCY_TAGS[list]);
  const add = (list: number, entries: readonly Entry[]): void => {
    for (const { dep } of entries) writer.addDep(list, dep);
  };
  const weak = (list: keyof typeof DEPENDENCY_TAGS, old: "oldSuggests" | "oldEnhances", strong: number): Entry[] =>
    header.has(DEPENDENCY_TAGS[list][0]) ? read(list) : read(old).filter(({ flags }) => (flags & STRONG) === strong);
  const isRpmlib = (dep: number): boolean => store.strings.startsWith(store.rels.nameOf(dep), "rpmlib(");

  add(PROVIDES, read("provides"));
  if (!store.isSource(p)) {
    const self = store.rels.intern(store.solvables.name[p], REL_EQ, store.solvables.evr[p]);
    if (!writer.pending[PROVIDES].view().includes(self)) writer.addDep(PROVIDES, self);
  }
  const requires = read("requires");
  addRequires(load, p, rpmlib === "keep" ? requires : requires.filter(({ dep }) => !isRpmlib(dep)));
  add(CONFLICTS, read("conflicts"));
  add(OBSOLETES, read("obsoletes"));
  add(RECOMMENDS, weak("recommends", "oldSuggests", STRONG));
  add(SUGGESTS, weak("suggests", "oldSuggests", 0));
  add(SUPPLEMENTS, weak("supplements", "oldEnhances", STRONG));
  add(ENHANCES, weak("enhances", "oldEnhances", 0));
  for (const { dep } of read("orderWithRequires")) area.addId(p, ORDER_WITH_REQUIRES, dep);
  applySuseRewrites(writer);
}

/** Stores what the package's trigger scripts wait for, each once. */
export function addTriggers(load: Load, header: RpmHeader, p: number): void {
  const deps = readEntries(load, header, DEPENDENCY_TAGS.triggers).map(({ dep }) => dep);
  for (const dep of new Set(deps)) load.area.addId(p, TRIGGERS, dep);
}
