import type { Pool, Solvable } from "@solvkit/core";
import { ID_EMPTY } from "@solvkit/core/internal";
import type { Changes } from "./changes.js";
import { type StepType, type StepTypeOptions, stepType } from "./step-type.js";

/** How steps are grouped. */
export interface ClassifyOptions extends StepTypeOptions {
  /** One class for all changes of architecture instead of one for each pair. */
  readonly mergeArchChanges?: boolean;
  /** One class for all changes of vendor instead of one for each pair. */
  readonly mergeVendorChanges?: boolean;
}

/** The steps of one type, or the outgoing packages whose replacement has another architecture or vendor. */
export interface TransactionClass {
  readonly type: Exclude<StepType, "ignore"> | "archChange" | "vendorChange";
  readonly count: number;
  /** The old architecture or vendor, in a change class that is not merged. */
  readonly from?: string;
  /** The new architecture or vendor, likewise. */
  readonly to?: string;
  /** By name and version. Under the `libsolv` policy a change class can list more packages than it counts. */
  readonly solvables: readonly Solvable[];
}

const CLASS_ORDER = [
  "reinstalled",
  "downgraded",
  "changed",
  "upgraded",
  "obsoleted",
  "install",
  "reinstall",
  "downgrade",
  "change",
  "upgrade",
  "obsoletes",
  "multiInstall",
  "multiReinstall",
  "erase",
] as const;

interface Step {
  readonly p: number;
  readonly type: StepType;
  readonly solvable: Solvable;
}

function changeClasses(
  changes: Changes,
  replaced: readonly Step[],
  type: "archChange" | "vendorChange",
  merge: boolean | undefined,
): TransactionClass[] {
  const { store } = changes;
  const column = type === "archChange" ? store.solvables.arch : store.solvables.vendor;
  const from = (step: Step): number => column[step.p] || ID_EMPTY;
  const to = (step: Step): number => column[changes.otherOf(step.p)] || ID_EMPTY;
  const compare = (a: Step, b: Step): number =>
    merge ? 0 : store.strings.compare(from(a), from(b)) || store.strings.compare(to(a), to(b));
  const counted = replaced.filter((step) => step.type !== "erase" && from(step) !== to(step)).sort(compare);
  const listed = store.policy === "libsolv" ? replaced : counted;
  return counted
    .filter((step, index) => index === 0 || compare(counted[index - 1], step) !== 0)
    .map((first) => ({
      type,
      count: counted.filter((step) => compare(first, step) === 0).length,
      ...(merge ? {} : { from: store.strings.text(from(first)), to: store.strings.text(to(first)) }),
      solvables: listed.filter((step) => compare(first, step) === 0).map((step) => step.solvable),
    }));
}

/** Groups the steps for display. */
export function classify(pool: Pool, changes: Changes, options: ClassifyOptions): TransactionClass[] {
  const { store } = changes;
  const { name, evr } = store.solvables;
  const steps = changes.steps
    .toSorted((a, b) => store.strings.compare(name[a], name[b]) || store.compareEvr(evr[a], evr[b]) || a - b)
    .map((p) => ({ p, type: stepType(changes, p, options), solvable: pool.solvable(p) }));
  const ordinary = CLASS_ORDER.map((type) => {
    const solvables = steps.filter((step) => step.type === type).map((step) => step.solvable);
    return { type, count: solvables.length, solvables };
  });
  const replaced = steps.filter(({ p }) => changes.outgoing.has(p) && changes.otherOf(p) !== 0);
  return [
    ...ordinary.filter(({ count }) => count > 0),
    ...changeClasses(changes, replaced, "archChange", options.mergeArchChanges),
    ...changeClasses(changes, replaced, "vendorChange", options.mergeVendorChanges),
  ];
}
