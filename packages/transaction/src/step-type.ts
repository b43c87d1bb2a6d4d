import { autopatternName, isIdentical, type Store } from "@solvkit/core/internal";
import type { Changes } from "./changes.js";

/** What a step does. The types in the past tense belong to outgoing packages, in the passive view. */
export type StepType =
  | "ignore"
  | "erase"
  | "reinstalled"
  | "downgraded"
  | "changed"
  | "upgraded"
  | "obsoleted"
  | "install"
  | "reinstall"
  | "downgrade"
  | "change"
  | "upgrade"
  | "obsoletes"
  | "multiInstall"
  | "multiReinstall";

/** How steps are shown. Everything is off by default. */
export interface StepTypeOptions {
  /** Report a replacement on the new package instead of the outgoing one. */
  readonly showActive?: boolean;
  /** Ignore every package on the hidden side of a replacement, not only the best partner. */
  readonly showAll?: boolean;
  /** Keep `obsoleted` and `obsoletes` instead of showing an erase and an install. */
  readonly showObsoletes?: boolean;
  /** Keep `multiInstall` and `multiReinstall`. */
  readonly showMultiInstall?: boolean;
  /** Show another build of the same version as a reinstall. */
  readonly changeIsReinstall?: boolean;
  /** With `showObsoletes`, show a replacement by another name as an upgrade. */
  readonly obsoleteIsUpgrade?: boolean;
  /** Show only what rpm must be told: `install`, `multiInstall` and `erase`. Overrides all but `keepPseudo`. */
  readonly rpmOnly?: boolean;
  /** Treat patches, patterns, products and applications as packages. */
  readonly keepPseudo?: boolean;
}

const PSEUDO_PREFIXES = ["patch:", "pattern:", "product:", "application:"];

function isPseudo(store: Store, p: number): boolean {
  return PSEUDO_PREFIXES.some((prefix) => store.strings.startsWith(store.solvables.name[p], prefix));
}

/** Whether nothing on the system would record that the package is installed. */
function leavesNoTrace(store: Store, p: number): boolean {
  const name = store.solvables.name[p];
  if (store.strings.startsWith(name, "patch:")) return true;
  return store.strings.startsWith(name, "pattern:") && autopatternName(store, p) === 0;
}

/** The type before any mode is applied, which depends on the other package alone. */
function baseType(changes: Changes, p: number): StepType {
  const { store } = changes;
  const { name, evr } = store.solvables;
  const other = changes.otherOf(p);
  const isNew = changes.incoming.has(p);
  if (isNew && changes.multiversion.has(p)) return other === 0 ? "multiInstall" : "multiReinstall";
  if (other === 0) return isNew ? "install" : "erase";
  if (name[p] !== name[other]) return isNew ? "obsoletes" : "obsoleted";
  if (isIdentical(store, p, other)) return isNew ? "reinstall" : "reinstalled";
  const order = store.compareEvr(evr[p], evr[other]);
  if (order === 0) return isNew ? "change" : "changed";
  if (isNew) return order > 0 ? "upgrade" : "downgrade";
  return order > 0 ? "downgraded" : "upgraded";
}

function rpmType(changes: Changes, p: number, keepPseudo: boolean): StepType {
  const { store } = changes;
  if (!keepPseudo && isPseudo(store, p)) return "ignore";
  if (changes.incoming.has(p)) return changes.multiversion.has(p) ? "multiInstall" : "install";
  // rpm never sees a pseudo package, so it would not take away what one replaces.
  const isTakenAway = changes.partnersOf(p).some((q) => isPseudo(store, p) || !isPseudo(store, q));
  return isTakenAway ? "ignore" : "erase";
}

/** Whether a step on the shown side already tells of `p`, which is on the hidden side. */
function isMentioned(changes: Changes, p: number, mode: StepTypeOptions): boolean {
  const { name } = changes.store.solvables;
  return changes
    .partnersOf(p)
    .some((q) => (mode.showObsoletes || name[q] === name[p]) && (mode.showAll || changes.otherOf(q) === p));
}

/** The type of a step in the given mode. */
export function stepType(changes: Changes, p: number, mode: StepTypeOptions): StepType {
  if (!changes.has(p) || (!mode.keepPseudo && leavesNoTrace(changes.store, p))) return "ignore";
  if (mode.rpmOnly) return rpmType(changes, p, mode.keepPseudo === true);
  const isNew = changes.incoming.has(p);
  const plain = isNew ? "install" : "erase";
  let type = baseType(changes, p);
  if (!mode.showMultiInstall && type === "multiInstall") type = "install";
  if (!mode.showMultiInstall && type === "multiReinstall") type = "reinstall";
  if (mode.changeIsReinstall && type === "change") type = "reinstall";
  if (mode.changeIsReinstall && type === "changed") type = "reinstalled";
  if (type === plain || type === "multiInstall") return type;
  if (isNew !== Boolean(mode.showActive)) {
    if (isMentioned(changes, p, mode)) return "ignore";
    return type === "multiReinstall" ? "multiInstall" : plain;
  }
  if (type !== "obsoleted" && type !== "obsoletes") return type;
  if (!mode.showObsoletes) return plain;
  if (!mode.obsoleteIsUpgrade) return type;
  return isNew ? "upgrade" : "upgraded";
}
