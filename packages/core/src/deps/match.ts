import { ARCH_NOSRC, ARCH_SRC, ID_EMPTY, knownId, PREREQ_MARKER } from "../attributes/known-ids.js";
import { lookupNum } from "../attributes/lookup.js";
import { OBSOLETES, REQUIRES } from "../columns/solvable-table.js";
import type { Store } from "../store/store.js";
import {
  isComparison,
  REL_AND,
  REL_ARCH,
  REL_COMPAT,
  REL_ELSE,
  REL_EQ,
  REL_GT,
  REL_IF,
  REL_LT,
  REL_MULTIARCH,
  REL_OR,
  REL_UNLESS,
  REL_WITH,
  REL_WITHOUT,
} from "./operators.js";

const KEY_BUILDTIME = knownId("solvable:buildtime");
const ANY_VERSION = REL_LT | REL_EQ | REL_GT;

/** Whether two comparisons have a version in common, given how their versions are ordered (-2 to 2). */
export function comparisonsOverlap(providedOp: number, wantedOp: number, order: number): boolean {
  if (providedOp === ANY_VERSION || wantedOp === ANY_VERSION || providedOp & wantedOp & (REL_LT | REL_GT)) return true;
  if (order === 0) return (providedOp & wantedOp & REL_EQ) !== 0;
  if (order === -1) return (wantedOp & REL_LT) !== 0 || (providedOp & REL_GT) !== 0;
  if (order === 1) return (wantedOp & REL_GT) !== 0 || (providedOp & REL_LT) !== 0;
  // Only one side has a release: the other stands for all releases if it includes "=".
  return ((order === -2 ? providedOp : wantedOp) & REL_EQ) !== 0;
}

export function rangesOverlap(
  store: Store,
  providedOp: number,
  provided: number,
  wantedOp: number,
  wanted: number,
): boolean {
  if (providedOp === 0 || wantedOp === 0 || !isComparison(providedOp) || !isComparison(wantedOp)) return false;
  if (provided < 0 && store.rels.is(provided, REL_COMPAT)) return standsInFor(store, provided, wantedOp, wanted);
  return comparisonsOverlap(providedOp, wantedOp, store.compareDepVersions(provided, wanted));
}

/** `version compat >= oldest` meets a lower bound only if that lies at `oldest` or above. */
function standsInFor(store: Store, compat: number, wantedOp: number, wanted: number): boolean {
  const version = store.rels.left(compat);
  if ((wantedOp & ~REL_EQ) !== REL_GT) return rangesOverlap(store, REL_EQ, version, wantedOp, wanted);
  return (
    rangesOverlap(store, REL_LT | REL_EQ, version, wantedOp, wanted) &&
    rangesOverlap(store, REL_GT | REL_EQ, store.rels.right(compat), REL_EQ, wanted)
  );
}

/** The operands of a boolean dependency that can satisfy it; undefined for any other dependency. */
export function positiveOperands(store: Store, dep: number): number[] | undefined {
  if (dep >= 0) return undefined;
  const { rels } = store;
  const op = rels.op(dep);
  const right = rels.right(dep);
  if (op === REL_AND || op === REL_OR || op === REL_WITH) return [rels.left(dep), right];
  if (op !== REL_IF && op !== REL_UNLESS && op !== REL_WITHOUT) return undefined;
  return op !== REL_WITHOUT && rels.is(right, REL_ELSE) ? [rels.left(dep), rels.right(right)] : [rels.left(dep)];
}

/** Whether the names agree and the version ranges overlap. In a boolean dependency, one operand is enough. */
export function matchDep(store: Store, provided: number, wanted: number): boolean {
  if (provided === wanted) return true;
  if (provided >= 0 && wanted >= 0) return false;
  const providedParts = positiveOperands(store, provided);
  if (providedParts) return providedParts.some((part) => matchDep(store, part, wanted));
  const wantedParts = positiveOperands(store, wanted);
  if (wantedParts) return wantedParts.some((part) => matchDep(store, provided, part));
  const { rels } = store;
  if (provided >= 0 || rels.is(wanted, REL_MULTIARCH)) return matchDep(store, provided, rels.left(wanted));
  if (wanted >= 0 || rels.is(provided, REL_MULTIARCH)) return matchDep(store, rels.left(provided), wanted);
  return (
    matchDep(store, rels.left(provided), rels.left(wanted)) &&
    rangesOverlap(store, rels.op(provided), rels.right(provided), rels.op(wanted), rels.right(wanted))
  );
}

/** Tests the package's own name, version and architecture, not its provides. */
export function matchName(store: Store, p: number, dep: number): boolean {
  const { rels, solvables } = store;
  if (dep >= 0) return solvables.name[p] === dep;
  const left = rels.left(dep);
  const right = rels.right(dep);
  const op = rels.op(dep);
  switch (op) {
    case REL_OR:
      return matchName(store, p, left) || matchName(store, p, right);
    case REL_AND:
    case REL_WITH:
      return matchName(store, p, left) && matchName(store, p, right);
    case REL_WITHOUT:
      return matchName(store, p, left) && !matchName(store, p, right);
    case REL_MULTIARCH:
      return matchName(store, p, left);
    case REL_ARCH: {
      const arch = solvables.arch[p];
      return (arch === right || (right === ARCH_SRC && arch === ARCH_NOSRC)) && matchName(store, p, left);
    }
    default:
      return matchName(store, p, left) && rangesOverlap(store, REL_EQ, solvables.evr[p], op, right);
  }
}

/** Whether `owner`'s obsoletes entry `dep` reaches `victim`, which is one of its providers. */
export function obsoleteReaches(store: Store, owner: number, dep: number, victim: number): boolean {
  const { flags } = store;
  if (!flags.obsoleteUsesProvides && !matchName(store, victim, dep)) return false;
  return !flags.obsoleteUsesColors || store.sameColor(owner, victim);
}

/** Whether `owner` takes the place of `victim`, which provides its name, merely by being installed. */
export function sameNameReaches(store: Store, owner: number, victim: number): boolean {
  const { flags, solvables } = store;
  if (!flags.implicitObsoleteUsesProvides && solvables.name[owner] !== solvables.name[victim]) return false;
  if (flags.implicitObsoleteUsesColors && !store.sameColor(owner, victim)) return false;
  return !store.index.multiArch?.coexist(owner, victim);
}

/** The packages that `owner`'s obsoletes reach, entry by entry; one may be listed twice. */
export function obsoletedBy(store: Store, owner: number): number[] {
  const victims: number[] = [];
  for (const dep of store.solvables.depList(owner, OBSOLETES)) {
    for (const victim of store.index.list(dep)) if (obsoleteReaches(store, owner, dep, victim)) victims.push(victim);
  }
  return victims;
}

/** Whether two solvables are the same build, as an installed package and its copy in a repository are. */
export function isIdentical(store: Store, p: number, q: number): boolean {
  const { name, evr, arch, vendor } = store.solvables;
  if (name[p] !== name[q] || evr[p] !== evr[q] || arch[p] !== arch[q]) return false;
  const isProduct = store.strings.startsWith(name[p], "product:");
  if ((vendor[p] || ID_EMPTY) !== (vendor[q] || ID_EMPTY)) return isProduct;
  const builtP = lookupNum(store, p, KEY_BUILDTIME);
  const builtQ = builtP && lookupNum(store, q, KEY_BUILDTIME);
  if (builtQ !== 0) return builtP === builtQ;
  if (isProduct || store.strings.startsWith(name[p], "application:")) return true;
  const [needsP, needsQ] = [p, q].map((id) => new Set(store.solvables.depList(id, REQUIRES)));
  // libsolv counts the marker as a requirement; a pre-dependency is the same package all the same.
  if (store.policy === "native") for (const needs of [needsP, needsQ]) needs.delete(PREREQ_MARKER);
  return needsP.size === needsQ.size && [...needsP].every((dep) => needsQ.has(dep));
}
