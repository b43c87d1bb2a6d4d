import type { Dep, Solvable } from "@solvkit/core";
import type { Planner, Request } from "../manager.js";
import { type Databases, servesInstalls } from "./databases.js";
import type { Rules } from "./settings.js";

/** The databases and the settings, as the options of one request amend them. */
export class Choices {
  readonly databases: Databases;
  readonly rules: Rules;
  private readonly held: ReadonlySet<Solvable>;
  private readonly preferred: ReadonlySet<Solvable>;
  private readonly pinned: ReadonlySet<Solvable>;

  constructor(databases: Databases, rules: Rules, planner: Planner, { hold, prefer, pinned }: Request) {
    const selected = (specs: readonly string[]): Solvable[] =>
      specs.flatMap((spec) => planner.select(spec).solvables());
    this.databases = databases;
    this.rules = rules;
    // Holding the installed version of a name keeps every other one out.
    this.held = new Set(selected(hold).flatMap((one) => [one, ...(one.isInstalled ? databases.named(one.name) : [])]));
    this.preferred = new Set(selected(prefer));
    this.pinned = new Set(pinned);
  }

  /** Whether `--hold` names it. */
  isHeld(solvable: Solvable): boolean {
    return this.held.has(solvable);
  }

  /** Whether it comes, or is upgraded, only when it is named. `--hold` is pacman's `--ignore`. */
  isIgnored(solvable: Solvable): boolean {
    return this.isHeld(solvable) || this.rules.isIgnored(solvable);
  }

  /** Whether it may not come as a dependency. */
  isBarred(solvable: Solvable): boolean {
    return this.isIgnored(solvable) || !servesInstalls(solvable.repo);
  }

  get barsAny(): boolean {
    return this.held.size > 0 || this.rules.ignoresAny || !this.databases.pool.repos.every(servesInstalls);
  }

  /** The best of the packages that meet a dependency: pacman's choice, among the preferred and pinned ones if any. */
  best(dep: Dep | undefined, candidates: readonly Solvable[]): Solvable | undefined {
    let left = candidates;
    for (const favoured of [this.preferred, this.pinned]) {
      if (left.some((solvable) => favoured.has(solvable))) left = left.filter((solvable) => favoured.has(solvable));
    }
    return this.databases.choose(dep, left);
  }
}
