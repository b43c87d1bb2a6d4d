import type { Job, Pool } from "@solvkit/core";
import type { Problem, SolverFlags } from "@solvkit/solver";
import { refusal, withNotes } from "../common/outcome.js";
import type { Outcome, Refused, Solve, Solved } from "../manager.js";
import { type Build, UNTAGGED } from "./builds.js";
import { choose, type Task } from "./chooser.js";
import type { Command } from "./command.js";
import { type Constraint, depOf, formatConstraint, providersOf, SAME_BUILD } from "./constraint.js";
import { Graph } from "./graph.js";
import { compareHolders } from "./preference.js";
import { explainDeadEnd, explainOwnRival, labelOf, namesOf } from "./refusals.js";

/** Only the world keeps a package as it is, and `install_if` is judged by the chooser. */
export const FLAGS: Partial<SolverFlags> = {
  allowUninstall: true,
  allowDowngrade: true,
  allowArchChange: true,
  allowVendorChange: true,
  noInfarchCheck: true,
  ignoreRecommended: true,
};

/** The packages that the system ends up with. */
interface Found {
  readonly ok: true;
  readonly builds: readonly Build[];
  readonly notes: readonly string[];
}

export function jobFor(pool: Pool, constraint: Constraint): Job {
  const dep = depOf(pool, constraint);
  const oneOf = constraint.operator === SAME_BUILD ? providersOf(dep) : [];
  return pool.job(constraint.isBan ? "erase" : "install", oneOf.length > 0 ? { oneOf } : { provides: dep });
}

function favouring(task: Task, favoured: readonly ReadonlySet<Build>[]): Task {
  return { ...task, leanings: { ...task.leanings, favoured } };
}

/** apk's way to choose gives the answer. The solver checks it, searches on where apk gives up, and proves refusals. */
export class Conclusion {
  private readonly command: Command;
  private readonly pool: Pool;
  private readonly solve: Solve;

  constructor(command: Command, solve: Solve) {
    this.command = command;
    this.pool = command.system.pool;
    this.solve = solve;
  }

  outcome(): Outcome {
    const { world, refusals, request, updated, hasWorld } = this.command;
    if (refusals.length > 0) return { ok: false, problems: refusals };
    let found = request.allowErasing ? this.findErasing() : this.find(this.command.task());
    if (!found.ok) return found;
    // To update a package is to want it, so one that nothing needs joins the world, as with `add --upgrade`.
    const held = new Set(found.builds.flatMap(({ holds }) => [...holds.keys()]));
    const unneeded = [...updated].filter((name) => !held.has(name) && this.isFree(name, found));
    for (const name of unneeded) world.put({ name });
    if (unneeded.length > 0) found = this.find(this.command.task());
    if (!found.ok) return found;
    const solved = this.carryOut(found.builds);
    if (!solved.ok) return solved;
    const notes = [...found.notes, ...this.notRemoved(found.builds)];
    return withNotes({ ...solved, world: hasWorld ? world.change() : undefined }, notes);
  }

  /** Whether no entry speaks of an installed package, and no other package has taken over a name from it. */
  private isFree(name: string, found: Found | Refused): boolean {
    const { builds, world, removed } = this.command;
    const held = builds.holding(name).flatMap(({ isInstalled, holds }) => (isInstalled ? [...holds.keys()] : []));
    const hasHeir = found.ok && found.builds.some(({ holds }) => held.some((one) => holds.has(one)));
    return !hasHeir && !removed.has(name) && world.entryOf(name) === undefined;
  }

  private graphOf({ constraints }: Task): Graph {
    const roots = constraints.filter(({ isBan }) => !isBan).map((constraint) => depOf(this.pool, constraint));
    return new Graph(this.command.builds, roots);
  }

  /** Asks the solver for any set that meets the constraints. It may leave out those that are `optional`. */
  private search(graph: Graph, task: Task, optional: ReadonlySet<Constraint> = new Set()): Solved | Refused {
    const { pool } = this;
    const reached = [...graph.candidates.keys()];
    const shunned = reached.filter(({ tags, isOwnRival }) => isOwnRival || !tags.includes(UNTAGGED));
    const { builds } = this.command;
    const copiesOf = (build: Build) =>
      pool.whatProvides(pool.dep(build.name)).filter((one) => builds.of(one) === build);
    const outcome = this.solve([
      pool.job("verify", "all"),
      pool.job("disfavor", { oneOf: shunned.flatMap(copiesOf) }),
      ...[...task.excluded].map((build) => pool.job(build.isInstalled ? "erase" : "lock", { oneOf: copiesOf(build) })),
      ...task.constraints.map((constraint) => jobFor(pool, constraint).with({ weak: optional.has(constraint) })),
    ]);
    return outcome.ok ? outcome : withNotes(outcome, this.entriesBehind(outcome.problems));
  }

  /** A proof speaks of entries as if they were asked for just now, so a note tells those that were in the world. */
  private entriesBehind(problems: readonly Problem[]): string[] {
    const { world, added, hasWorld } = this.command;
    const elements = problems.flatMap((problem) => problem.solutions().flatMap((solution) => solution.elements()));
    const blamed = new Set(elements.flatMap(({ job }) => (job ? String(job) : [])));
    const isBlamed = (entry: Constraint): boolean => blamed.has(String(jobFor(this.pool, entry)));
    const entries = world.entries.filter((entry) => isBlamed(entry) && !added.includes(entry)).map(formatConstraint);
    const subject = hasWorld ? "the world has" : "the installed packages include";
    return entries.length > 0 ? [`${subject} ${entries.join(", ")}; to give one up, remove it`] : [];
  }

  private buildsAfter({ transaction }: Solved): Set<Build> {
    return new Set(transaction.installedResult().map((solvable) => this.command.builds.of(solvable)));
  }

  /** The versions of a lock that can stay, which the solver works out. */
  private keptPins(graph: Graph, task: Task): Set<Build> {
    const { builds, request } = this.command;
    const trial = request.pinned.length > 0 ? this.search(graph, task) : undefined;
    const after = trial?.ok ? this.buildsAfter(trial) : undefined;
    return new Set(request.pinned.map((solvable) => builds.of(solvable)).filter((build) => after?.has(build)));
  }

  private find(given: Task): Found | Refused {
    const graph = this.graphOf(given);
    const pins = this.keptPins(graph, given);
    const preferred = given.leanings.favoured;
    const preferredPins = new Set([...pins].filter((build) => preferred.some((set) => set.has(build))));
    const task = favouring(given, [preferredPins, ...preferred, pins]);
    const first = choose(graph, task);
    if (first.kind === "chosen") return { ok: true, builds: first.builds, notes: [] };
    if (first.kind !== "conflict") return { ok: false, problems: [explainDeadEnd(first)] };
    const searched = this.search(graph, task);
    if (!searched.ok) return searched;
    const guide = this.buildsAfter(searched);
    const second = choose(graph, favouring(task, [guide]));
    if (second.kind === "chosen") return { ok: true, builds: second.builds, notes: this.detours(second.builds, task) };
    if (second.kind !== "conflict") return { ok: false, problems: [explainDeadEnd(second)] };
    const ownRivals = [...guide].filter(({ isOwnRival }) => isOwnRival).map(explainOwnRival);
    const world = task.constraints.map(formatConstraint).join(" ");
    return { ok: false, problems: ownRivals.length > 0 ? ownRivals : [refusal(`Cannot meet the world: ${world}.`)] };
  }

  /** With leave to erase, a removal is carried through, and the entries that stand in the way leave the world. */
  private findErasing(): Found | Refused {
    const { command, pool } = this;
    const { world, removed, builds } = command;
    const erasing = (): Task => {
      const task = command.task();
      const gone = [...removed].flatMap((name) => builds.holding(name).filter((build) => build.name === name));
      return { ...task, excluded: new Set([...task.excluded, ...gone]) };
    };
    const task = erasing();
    const found = this.find(task);
    if (found.ok) return found;
    const added = new Set(command.added);
    const optional = new Set(world.entries.filter((entry) => !entry.isBan && !added.has(entry)));
    const searched = this.search(this.graphOf(task), task, optional);
    if (!searched.ok) return searched;
    const after = this.buildsAfter(searched);
    for (const entry of optional) {
      const { name } = entry;
      // An entry whose package can stay in another version is a pin, which no leave to erase lifts.
      if (!builds.meeting(pool.dep(name).id).some((build) => after.has(build))) world.drop(name);
    }
    return this.find(erasing());
  }

  private detours(builds: readonly Build[], { leanings }: Task): string[] {
    return builds.flatMap((build) => {
      const namesakes = this.command.builds.holding(build.name).filter(({ name }) => name === build.name);
      const [best] = namesakes.sort((a, b) => compareHolders(build.name, a, b, leanings));
      return best === build ? [] : [`apk would give up here; the plan takes ${labelOf(build)}, not ${labelOf(best)}`];
    });
  }

  private notRemoved(builds: readonly Build[]): string[] {
    const { command, pool } = this;
    return builds
      .filter(({ name }) => command.removed.has(name))
      .map((kept) => {
        const isMet = ({ id }: { id: number }): boolean => command.builds.meeting(id).includes(kept);
        const users = builds.filter((one) => one !== kept && one.solvable.lookupDeps("solvable:requires").some(isMet));
        const entries = command.world.entries.filter((entry) => !entry.isBan && isMet(depOf(pool, entry)));
        const causes = [...namesOf(users), ...entries.map((entry) => `the world's ${formatConstraint(entry)}`)];
        return causes.length > 0
          ? `${kept.name} stays, because it is needed by ${causes.join(", ")}`
          : `${kept.name} stays, because its install_if holds; install "!${kept.name}" to keep it out`;
      });
  }

  /** The solver turns the set into a transaction, and would refuse one that breaks a dependency. */
  private carryOut(builds: readonly Build[]): Solved | Refused {
    const { pool, command } = this;
    const after = new Set(builds.map((build) => (command.reinstalled.has(build) && build.offered) || build.solvable));
    const gone = pool.installed?.solvables().filter((solvable) => !after.has(solvable)) ?? [];
    return this.solve([
      ...[...after].map((solvable) => pool.job("install", { solvable })),
      ...gone.map((solvable) => pool.job("erase", { solvable })),
    ]);
  }
}
