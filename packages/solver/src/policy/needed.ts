import {
  findLink,
  isBooleanOperator,
  knownId,
  lookupValues,
  NAMESPACE_SPLITPROVIDES,
  PREREQ_MARKER,
  RECOMMENDS,
  REQUIRES,
  SCORE_NOARCH,
  SUPPLEMENTS,
  SYSTEM_SOLVABLE,
  solvableOwner,
} from "@solvkit/core/internal";
import { couldBeMet, coversNamespace, namespacesNamed } from "../deps/fulfilment.js";
import { providersFor } from "../deps/multi-arch.js";
import { isRich, toCnf } from "../deps/rich.js";
import type { Run } from "../run.js";

export type NeededUses = Pick<Run, "context" | "request" | "clauses" | "rules">;

const KEY_VISIBLE = knownId("solvable:isvisible");

/** Which installed packages keep which others on the system. It looks at the system as it is before the solve. */
export class Needed {
  private readonly run: NeededUses;

  constructor(run: NeededUses) {
    this.run = run;
  }

  /** The literals of the job rules that are in force, each with its job. */
  standingJobRules(): { literals: number[]; action: string; cleanDeps: boolean }[] {
    const { clauses, request, rules } = this.run;
    return request.jobs.flatMap(({ action, cleanDeps }, index) =>
      rules
        .ofJob(index)
        .filter((rule) => clauses.isEnabled(rule))
        .map((rule) => ({ literals: clauses.list(rule), action, cleanDeps })),
    );
  }

  /** The packages that jobs exclude outright. */
  erased(): Set<number> {
    return new Set(
      this.standingJobRules().flatMap(({ literals }) =>
        literals.length === 1 && literals[0] < 0 ? [-literals[0]] : [],
      ),
    );
  }

  userInstalled(): Set<number> {
    const { request } = this.run;
    return new Set(request.jobs.flatMap((job) => (job.action === "userInstalled" ? request.selected(job) : [])));
  }

  /** The installed packages that are wanted for their own sake. */
  protectedPackages(): Set<number> {
    const { context } = this.run;
    const { store } = context;
    const wanted = this.userInstalled();
    for (const p of context.installed) {
      if (store.isDisabled(p)) wanted.add(p);
      if (context.hasPrefix(p, "product:")) for (const q of [p, ...(findLink(store, p)?.real ?? [])]) wanted.add(q);
      if (context.hasPrefix(p, "pattern:") && lookupValues(store, solvableOwner(store, p), KEY_VISIBLE).length > 0) {
        for (const dep of store.solvables.depList(p, REQUIRES)) {
          for (const q of context.index.list(dep)) if (context.hasPrefix(q, "pattern")) wanted.add(q);
        }
      }
    }
    for (const { literals, cleanDeps } of this.standingJobRules())
      if (!cleanDeps) for (const p of literals) if (p > 0) wanted.add(p);
    for (const p of this.erased()) wanted.delete(p);
    return wanted;
  }

  /** The installed providers of each entry of a list. A rich entry gives one group for each clause that applies. */
  providerGroups(
    p: number,
    list: number,
    isThere = (q: number): boolean => this.run.context.store.isInstalled(q),
  ): number[][] {
    const { context } = this.run;
    const { store, index } = context;
    const groups = store.solvables.depList(p, list).flatMap((dep) => {
      if (dep === PREREQ_MARKER) return [];
      if (!isRich(store, dep)) return [index.listAt(providersFor(context.store, p, dep))];
      return toCnf(store, dep).filter((clause) => clause.every((literal) => literal > 0 || isThere(-literal)));
    });
    return groups.map((group) => group.filter((q) => q === p || (q > 0 && store.isInstalled(q))));
  }

  /** Takes out the starting points and all that they pull in, short of protected packages. Returns what is left. */
  remove(starts: readonly number[], wanted: Set<number>): Set<number> {
    const { context } = this.run;
    const left = new Set([SYSTEM_SOLVABLE, ...context.installed]);
    let open = [...starts];
    do {
      for (const p of open) {
        if (wanted.has(p) || !left.delete(p)) continue;
        for (const list of [REQUIRES, RECOMMENDS]) for (const q of this.providerGroups(p, list).flat()) open.push(q);
      }
      open = this.noLongerSupplementing(left, wanted);
    } while (open.length > 0);
    return left;
  }

  /** Puts back all that the kept packages and the candidates of install jobs pull in, except the barred ones. */
  restore(kept: Set<number>, barred: ReadonlySet<number>): void {
    const { context } = this.run;
    const { store } = context;
    const isThere = (q: number): boolean => kept.has(q);
    const open = [...kept, ...this.standingJobRules().flatMap(({ literals }) => literals.filter((p) => p > 0))];
    const putBack = (p: number): void => {
      if (kept.has(p) || barred.has(p)) return;
      kept.add(p);
      open.push(p);
    };

    while (open.length > 0) {
      for (let p = open.pop(); p !== undefined; p = open.pop()) {
        for (const twin of this.lockStepTwins(p)) putBack(twin);
        for (const list of [REQUIRES, RECOMMENDS]) {
          for (const group of this.providerGroups(p, list)) if (!group.includes(p)) group.forEach(putBack);
        }
      }
      for (const p of context.installed) {
        if (!kept.has(p) && store.solvables.depList(p, SUPPLEMENTS).some((dep) => couldBeMet(context, dep, isThere)))
          putBack(p);
      }
    }
  }

  private lockStepTwins(p: number): number[] {
    const { context } = this.run;
    const { store } = context;
    const { arch, evr } = store.solvables;
    if (!store.flags.implicitObsoleteUsesColors || !store.isInstalled(p)) return [];
    const isBetter = (q: number): boolean =>
      store.archs.score(arch[q]) > SCORE_NOARCH && store.archs.score(arch[q]) < store.archs.score(arch[p]);
    return context.namesakes(p).filter((q) => store.isInstalled(q) && evr[q] === evr[p] && isBetter(q));
  }

  /** The packages whose supplements could be met before but not now. What those still name becomes protected. */
  private noLongerSupplementing(left: ReadonlySet<number>, wanted: Set<number>): number[] {
    const { context, request } = this.run;
    const { store } = context;
    const erasedNamespaces = namespacesNamed(store, request, "erase");
    const wasThere = (q: number): boolean => q === SYSTEM_SOLVABLE || store.isInstalled(q);
    const isErased = (leaf: number): boolean => erasedNamespaces.some((named) => coversNamespace(store, named, leaf));
    return context.installed.filter((p) => {
      const supplements = store.solvables.depList(p, SUPPLEMENTS);
      if (!left.has(p) || wanted.has(p) || supplements.some((dep) => couldBeMet(context, dep, (q) => left.has(q))))
        return false;
      const lost = supplements.filter((dep) => couldBeMet(context, dep, wasThere) || this.leavesOf(dep).some(isErased));
      for (const leaf of lost.flatMap((dep) => this.leavesOf(dep)))
        for (const q of context.index.list(leaf)) if (left.has(q)) wanted.add(q);
      return lost.length > 0;
    });
  }

  /** The operands of a boolean dependency, at any depth. */
  leavesOf(dep: number): number[] {
    const { rels } = this.run.context.store;
    if (dep < 0 && isBooleanOperator(rels.op(dep)))
      return [...this.leavesOf(rels.left(dep)), ...this.leavesOf(rels.right(dep))];
    return dep < 0 && rels.left(dep) === NAMESPACE_SPLITPROVIDES ? [] : [dep];
  }
}
