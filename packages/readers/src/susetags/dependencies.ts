import {
  CONFLICTS,
  comparisonCode,
  ENHANCES,
  OBSOLETES,
  PRE_REQUIRES,
  PROVIDES,
  RECOMMENDS,
  REQUIRES,
  SUGGESTS,
  SUPPLEMENTS,
} from "@solvkit/core/internal";
import type { Load } from "../common/load.js";
import { quote } from "../common/read-error.js";
import { readRichDep } from "../common/rich-dependency.js";
import { dropZeroEpoch } from "../common/rpm-rules.js";

/** Stands for the freshens, which are no list of their own but are folded into the supplements. */
export const FRESHENS = -1;

/** The tags whose names, in a pattern, are those of patterns. */
export const DEPENDENCY_TAGS: ReadonlyMap<string, number> = new Map([
  ["prv", PROVIDES],
  ["req", REQUIRES],
  ["prq", PRE_REQUIRES],
  ["obs", OBSOLETES],
  ["con", CONFLICTS],
  ["rec", RECOMMENDS],
  ["sug", SUGGESTS],
  ["sup", SUPPLEMENTS],
  ["enh", ENHANCES],
  ["fre", FRESHENS],
]);

/** The tags by which a pattern names packages. */
export const PATTERN_PACKAGE_TAGS: ReadonlyMap<string, number> = new Map([
  ["prq", REQUIRES],
  ["prc", RECOMMENDS],
  ["psg", SUGGESTS],
  ["pcn", CONFLICTS],
  ["pob", OBSOLETES],
  ["psp", SUPPLEMENTS],
  ["pen", ENHANCES],
  ["pfr", FRESHENS],
]);

/** The comparisons that susetags spells. */
export const COMPARISON = /^(?:[<>=]=?|<>|!=|<=>)$/;
const DEPENDENCY = /^(\S+)(?:\s+(\S+)\s+(\S+))?$/;

/** `name` as a pattern's. libsolv adds the prefix even where it is there already. */
export function patternName(load: Load, name: string): string {
  return load.native && name.startsWith("pattern:") ? name : `pattern:${name}`;
}

function toDependency(load: Load, value: string, kind: "pattern" | "package", line: number): number {
  const { strings, rels } = load.store;
  if (value[0] === "/") return strings.intern(value);
  if (value[0] === "(") return readRichDep(load, value, () => ({ line }));
  const [, name, comparison, version] = DEPENDENCY.exec(value) ?? [];
  if (name === undefined || (comparison !== undefined && !COMPARISON.test(comparison))) return 0;
  const id = strings.intern(kind === "pattern" ? patternName(load, name) : name);
  return comparison ? rels.intern(id, comparisonCode(comparison), strings.intern(dropZeroEpoch(version))) : id;
}

/** Reads `name`, `name op evr`, a path or a rich dependency. */
export function parseDependency(load: Load, value: string, kind: "pattern" | "package", line: number): number {
  const dep = toDependency(load, value.trim(), kind, line);
  if (dep === 0) throw load.error("MALFORMED", `${quote(value)} is not a dependency`, { line });
  return dep;
}
