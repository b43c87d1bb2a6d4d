import type { Job } from "@solvkit/core";
import { findLink, isIdentical, obsoletedBy } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import { candidatesOf } from "../deps/multi-arch.js";
import { DistUpgrade } from "./dist-upgrade.js";
import { PackageSet } from "./package-set.js";

/** What the jobs say about packages, apart from the rules that they give. */
export class JobDigest {
  readonly jobs: readonly Job[];
  /** Installed packages that should be updated. */
  readonly marked: PackageSet = new PackageSet();
  /** Marked packages that must get their best update. */
  readonly best: PackageSet = new PackageSet();
  readonly verified: PackageSet = new PackageSet();
  readonly multiversion: PackageSet = new PackageSet();
  readonly dropOrphaned: PackageSet = new PackageSet();
  readonly uninstallable: PackageSet = new PackageSet();
  readonly excludedFromWeak: PackageSet = new PackageSet();
  /** Installed packages whose dependencies are cleaned up as they are updated. */
  readonly cleanUpdates: Set<number> = new Set();
  /** By installed package: the packages that a targeted update may take. */
  readonly targets: Map<number, Set<number>> = new Map();
  /** Positive for favoured packages and negative for disfavoured ones; later jobs are further from 0. */
  readonly favor: Map<number, number> = new Map();
  readonly distUpgrade: DistUpgrade;
  /** Pairs of an installed pseudo package and its one real package, in both directions. */
  readonly buddies: Map<number, number> = new Map();
  private readonly context: SolveContext;
  private readonly selections = new Map<Job, readonly number[]>();

  constructor(context: SolveContext, jobs: readonly Job[]) {
    this.context = context;
    this.jobs = jobs;
    this.distUpgrade = new DistUpgrade(context);
    this.uninstallable.everything = context.flags.allowUninstall;
    this.findBuddies();
    for (const [index, job] of jobs.entries()) this.read(job, index);
    for (const [p, buddy] of this.buddies) if (this.marked.has(p) && findLink(context.store, p)) this.marked.add(buddy);
  }

  /** The packages that the job's target selects. */
  selected(job: Job): readonly number[] {
    const ids = this.selections.get(job) ?? candidatesOf(this.context, job);
    this.selections.set(job, ids);
    return ids;
  }

  /** As {@link selected}, but none for a whole repository or pool, which several actions do not support. */
  listed(job: Job): readonly number[] {
    return job.target.kind === "all" || job.target.kind === "repo" ? [] : this.selected(job);
  }

  favorOf(p: number): number {
    return this.favor.get(p) ?? 0;
  }

  private findBuddies(): void {
    const { store, installed } = this.context;
    for (const p of installed) {
      const link = findLink(store, p);
      if (link?.real.length !== 1 || link.pseudo.length !== 1 || link.pseudo[0] !== p) continue;
      this.buddies.set(p, link.real[0]).set(link.real[0], p);
    }
  }

  private read(job: Job, index: number): void {
    const isAll = job.target.kind === "all";
    switch (job.action) {
      case "update":
        this.readUpdate(job);
        break;
      case "distUpgrade":
        for (const p of this.distUpgrade.add(job, this.selected(job))) this.mark(p, job);
        if (isAll) this.markEverything(job);
        break;
      case "verify":
        this.collect(this.verified, job);
        break;
      case "multiversion":
        this.collect(this.multiversion, job);
        break;
      case "dropOrphaned":
        this.collect(this.dropOrphaned, job);
        break;
      case "allowUninstall":
        this.collect(this.uninstallable, job);
        break;
      case "excludeFromWeak":
        if (!isAll) this.collect(this.excludedFromWeak, job);
        break;
      case "favor":
      case "disfavor":
        if (!isAll)
          for (const p of this.selected(job)) this.favor.set(p, job.action === "favor" ? index + 1 : -index - 1);
        break;
    }
  }

  private collect(set: PackageSet, job: Job): void {
    if (job.target.kind === "all") set.everything = true;
    else for (const p of this.selected(job)) set.add(p);
  }

  private readUpdate(job: Job): void {
    const { store, flags, pool } = this.context;
    const { target } = job;
    if (target.kind === "all" || (target.kind === "repo" && target.repo === pool.installed && !job.targeted)) {
      this.markEverything(job);
      return;
    }
    const installed = this.selected(job).filter((p) => store.isInstalled(p));
    if (!job.targeted && (installed.length > 0 || flags.noAutoTarget)) for (const p of installed) this.mark(p, job);
    else for (const p of this.selected(job)) this.addTarget(p, job);
  }

  private addTarget(target: number, job: Job): void {
    const { store } = this.context;
    const { name } = store.solvables;

    if (store.isInstalled(target)) {
      this.marked.add(target);
      this.addToTargets(target, target);
      return;
    }
    const namesakes = this.context.namesakes(target).filter((p) => store.isInstalled(p));
    const replaced = namesakes.filter((p) => !store.flags.implicitObsoleteUsesColors || store.sameColor(p, target));
    const twin = replaced.findLast((p) => isIdentical(store, p, target));
    for (const p of [
      ...replaced,
      ...obsoletedBy(store, target).filter((q) => store.isInstalled(q) && name[q] !== name[target]),
    ]) {
      this.mark(p, job);
      this.addToTargets(p, target);
      if (twin !== undefined) this.addToTargets(p, twin);
    }
  }

  private addToTargets(p: number, target: number): void {
    this.targets.set(p, (this.targets.get(p) ?? new Set<number>()).add(target));
  }

  private mark(p: number, job: Job): void {
    this.marked.add(p);

    if (job.forceBest) this.best.add(p);
    if (job.cleanDeps) this.cleanUpdates.add(p);
  }

  private markEverything(job: Job): void {
    this.marked.everything = true;
    for (const p of this.context.installed) this.mark(p, job);
  }
}
