import { PREREQ_MARKER, REQUIRES, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { providersFor } from "../deps/multi-arch.js";
import { isRich } from "../deps/rich.js";
import type { NativeChoice } from "../policy/native/native-choice.js";
import { nativeOrder } from "../policy/native/preference.js";
import { JOB } from "../rules/rule-kinds.js";
import type { Run } from "../run.js";
import type { Steering } from "./steering.js";
import { activeRecommends, weakFilter } from "./weak-phase.js";

type Uses = Pick<Run, "context" | "request" | "engine" | "clauses" | "rules" | "ranking" | "replacements">;

/** A package whose dependencies are being gone through. Those from `firstWeak` on are recommends. */
interface Frame {
  readonly p: number;
  readonly deps: readonly number[];
  readonly firstWeak: number;
  next: number;
}

/**
 * Makes the free decisions as apt, pacman and apk do: depth first from the requested packages, each dependency in the
 * order written. They are ordinary decisions, so a bad one is taken back and a plan is found whenever there is one.
 */
export class NativeWalk {
  private readonly run: Uses;
  private readonly search: Steering;
  private readonly native: NativeChoice;
  /** The packages that the walk has come to. One that propagation has chosen further ahead does not count yet. */
  private readonly visited = new Set<number>();
  private readonly mayRecommend: (p: number) => boolean;

  constructor(run: Uses, search: Steering, native: NativeChoice) {
    this.run = run;
    this.search = search;
    this.native = native;
    this.mayRecommend = weakFilter(this.run);
  }

  /** Returns false after a conflict. */
  walk(): boolean {
    const { run } = this;
    const { engine, context, clauses } = run;
    const isNew = (p: number): boolean => p > SYSTEM_SOLVABLE && engine.values[p] > 0 && !context.store.isInstalled(p);
    const successors = context.installed.flatMap((p) => (engine.values[p] < 0 ? run.replacements.candidates(p) : []));
    const roots = [...run.rules.ofKind(JOB).flatMap((rule) => clauses.list(rule)), ...successors].filter(isNew);
    for (const p of roots) this.visited.add(p);
    if (![...new Set(roots)].every((p) => this.descend(p))) return false;
    // What came in some other way, such as through a supplements.
    for (let position = 0; position < engine.trailLength; position++) {
      const p = engine.trail[position];
      if (isNew(p) && !this.visited.has(p) && !this.descend(p)) return false;
    }
    return true;
  }

  private descend(root: number): boolean {
    const stack = [this.enter(root)];
    for (let frame = stack.at(-1); frame !== undefined; frame = stack.at(-1)) {
      if (frame.next === frame.deps.length) {
        stack.pop();
        continue;
      }
      const isWeak = frame.next >= frame.firstWeak;
      const p = this.meet(frame.p, frame.deps[frame.next++], isWeak);
      if (p === undefined) return false;
      if (p !== 0) stack.push(this.enter(p));
    }
    return true;
  }

  private enter(p: number): Frame {
    const { run } = this;
    const { isTrial } = this.search;
    const requires = run.context.store.solvables.depList(p, REQUIRES);
    const marker = requires.indexOf(PREREQ_MARKER);
    const hard = marker < 0 ? requires : [...requires.slice(marker + 1), ...requires.slice(0, marker)];
    const weak = isTrial || run.context.flags.ignoreRecommended ? [] : activeRecommends(run, p);
    this.visited.add(p);
    return { p, deps: weak.length === 0 ? hard : [...hard, ...weak], firstWeak: hard.length, next: 0 };
  }

  /** The package to go on with, 0 if there is none, or undefined after a conflict. */
  private meet(owner: number, dep: number, isWeak: boolean): number | undefined {
    const { run, search } = this;
    const { engine, context, clauses } = run;
    const { store, index } = context;
    const { values } = engine;
    if (isRich(store, dep)) return 0;
    const providers = index.listAt(providersFor(context.store, owner, dep));
    if (providers.some((p) => values[p] > 0 && (this.visited.has(p) || p === SYSTEM_SOLVABLE || store.isInstalled(p))))
      return 0;
    const possible = providers.filter((p) => values[p] > 0 || (values[p] === 0 && (!isWeak || this.mayRecommend(p))));
    // Packages that are being cleaned up, and orphans, have phases of their own.
    if (possible.length === 0 || possible.some((p) => store.isInstalled(p))) return 0;
    const ranked = nativeOrder(run, this.native, dep, possible);
    const [best] = ranked;
    if (values[best] > 0) return best;
    const isRequirement = (rule: number): boolean =>
      clauses.size(rule) === providers.length + 1 &&
      providers.every((p, at) => clauses.literals.items[clauses.starts[rule] + 1 + at] === p);
    const rule = isWeak ? 0 : (run.rules.ownedBy(owner).find(isRequirement) ?? 0);
    if (!isWeak && (rule === 0 || !clauses.isEnabled(rule))) return 0;
    const level = engine.level;
    if (ranked.length > 1) search.branches.open(ranked, isWeak ? { recommender: owner, dep } : { rule });
    search.decide(best, rule, isWeak ? "weakDep" : "resolve");
    return engine.level > level ? best : undefined;
  }
}
