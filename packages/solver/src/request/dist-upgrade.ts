import type { Job } from "@solvkit/core";
import { isIdentical, obsoletedBy } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { obsoletersOf } from "../deps/obsoleters.js";
import { PackageSet } from "./package-set.js";

/** The packages that distribution upgrades involve, and those among them that may be on the system afterwards. */
export class DistUpgrade {
  readonly involved: PackageSet = new PackageSet();
  private readonly allowed = new Set<number>();
  private readonly context: SolveContext;

  constructor(context: SolveContext) {
    this.context = context;
  }

  isAllowed(p: number): boolean {
    const { store } = this.context;
    return this.allowed.has(p) || (this.involved.everything && !store.isInstalled(p) && store.isInstallable(p));
  }

  /** Whether an installed package is allowed, disabled, or the same build as an allowed one. */
  mayKeep(p: number): boolean {
    const { store } = this.context;
    if (this.isAllowed(p) || store.isDisabled(p)) return true;
    return this.context.namesakes(p).some((q) => this.isAllowed(q) && isIdentical(store, p, q));
  }

  /** Takes in one job, and returns the installed packages that it involves. */
  add(job: Job, selected: readonly number[]): number[] {
    const { store, flags, pool } = this.context;
    const { target } = job;
    if (target.kind === "all") {
      this.involved.everything = true;
      return [];
    }
    const selectsInstalled =
      target.kind === "repo" ? target.repo === pool.installed : selected.some((p) => store.isInstalled(p));
    const targeted = job.targeted || (!selectsInstalled && !flags.noAutoTarget);
    const touched = new Set<number>();
    for (const p of selected) {
      if (store.isInstalled(p) || (targeted && store.isInstallable(p))) this.involve(p, targeted, touched);
    }
    return [...touched].filter((p) => store.isInstalled(p));
  }

  private involve(p: number, targeted: boolean, touched: Set<number>): void {
    const { context } = this;
    const { store } = context;
    const { name } = store.solvables;
    const relatives = [p, ...context.namesakes(p)];
    if (targeted) {
      this.allowed.add(p);
      relatives.push(...obsoletedBy(store, p).filter((q) => name[q] !== name[p]));
    }
    for (const q of relatives) {
      const obsoleters = store.isInstalled(q) && (targeted || q === p) ? obsoletersOf(context, q) : [];
      for (const member of [q, ...obsoleters.filter((other) => !store.isInstalled(other))]) {
        this.involved.add(member);
        touched.add(member);
        if (!targeted && !store.isInstalled(member)) this.allowed.add(member);
      }
    }
  }
}
