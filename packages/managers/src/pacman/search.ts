import type { Job, Solvable } from "@solvkit/core";
import { Transaction } from "@solvkit/transaction";
import { withNotes } from "../common/outcome.js";
import type { Outcome, Request, Solve, Solved } from "../manager.js";
import type { Choices } from "./choices.js";
import { servesInstalls } from "./databases.js";
import type { Draft } from "./draft.js";
import { prepareDraft } from "./prepare.js";
import { refusalsOf } from "./refusals.js";
import { labelOf, type Targets } from "./targets.js";

/**
 * Finds the answer to a request. pacman's own way comes first. Where that fails, the solver either proves that nothing
 * would do, or finds other providers; its plan counts only if pacman's way leads there once those are named.
 */
export class Search {
  private readonly targets: Targets;
  private readonly choices: Choices;
  private readonly request: Request;
  private readonly solve: Solve;

  constructor(targets: Targets, choices: Choices, request: Request, solve: Solve) {
    this.targets = targets;
    this.choices = choices;
    this.request = request;
    this.solve = solve;
  }

  /** `given` are the jobs that need no targets: those of `verify`, `prefer` and `multiversion`. */
  conclude(given: readonly Job[]): Outcome {
    const { targets, choices, request } = this;
    const draft = prepareDraft(targets, choices, request);
    // pacman has nothing like these two, so the solver has the last word on them, as it has under the caller's flags.
    const isForeign = request.verify.length + request.multiversion.length > 0;
    if (draft.obstacles.length === 0 && !isForeign) return this.planOf(draft, given);
    const refused: Outcome = { ok: false, problems: refusalsOf(draft, choices) };
    if (draft.obstacles.some(({ kind }) => kind === "held")) return refused;

    const jobs = [...given, ...this.jobsFor(draft)];
    const free = this.solve(jobs, { allowDowngrade: !isForeign });
    if (!free.ok) return this.isPolicy(draft) ? refused : free;
    if (isForeign || Object.keys(request.flags).length > 0) return free;
    const found = targets.adding.size > 0 ? (this.retry(free, draft) ?? this.retryNarrowly(jobs, draft)) : undefined;
    return found ? this.planOf(found, given) : refused;
  }

  private planOf(draft: Draft, given: readonly Job[]): Outcome {
    const { pool } = draft.databases;
    const transaction = new Transaction(pool, { install: [...draft.incoming.values()], erase: draft.outgoing() });
    // The solver is no judge of this plan: to it, `replaces` is a conflict. It only gets the jobs for a test case.
    const jobs = this.request.isSaved ? [...given, ...this.jobsFor(draft)].map((job) => job.with({ weak: true })) : [];
    const outcome = this.solve(jobs);
    return outcome.ok ? withNotes({ ...outcome, transaction }, draft.notes) : outcome;
  }

  /** Whether pacman's settings or its refusal of partial upgrades are the cause, which no proof would say. */
  private isPolicy({ obstacles, incoming }: Draft): boolean {
    return obstacles.some((obstacle) => {
      if (obstacle.kind !== "unmet") return false;
      const { owner, dep, lost } = obstacle;
      if (owner.isInstalled) return lost !== undefined && incoming.has(lost.name);
      return dep.pool.whatProvides(dep).some((one) => !one.isInstalled && this.choices.isBarred(one));
    });
  }

  /** The targets that the draft has kept, and a lock on each package in their reach that the settings bar. */
  private jobsFor(draft: Draft): Job[] {
    const { pool } = draft.databases;
    const { adding, removing, replaced } = this.targets;
    const targets = [...adding.keys()].flatMap((name) => draft.incoming.get(name) ?? []);
    const gone = [...removing, ...targets.flatMap((target) => replaced.get(target) ?? [])];
    const reach = new Set(this.choices.barsAny ? [...targets, ...draft.kept()] : []);
    for (const solvable of reach) {
      const deps = [...solvable.lookupDeps("solvable:requires"), pool.dep(solvable.name)];
      for (const dep of deps) for (const provider of pool.whatProvides(dep)) reach.add(provider);
    }
    const barred = [...reach].filter((one) => !one.isInstalled && !adding.has(one.name) && this.choices.isBarred(one));
    return [
      ...targets.map((solvable) => pool.job("install", { solvable })),
      ...gone
        .filter(({ name }) => !adding.has(name))
        .map((solvable) => pool.job("erase", { solvable }, { cleanDeps: this.request.cleanDeps })),
      ...barred.map((solvable) => pool.job("lock", { solvable })),
    ];
  }

  /** Asks the solver again, for a plan that touches no installed package but those that pacman would. */
  private retryNarrowly(jobs: readonly Job[], failed: Draft): Draft | undefined {
    const { pool } = failed.databases;
    const locks = failed.kept().map((solvable) => pool.job("lock", { solvable }));
    const narrow = this.solve([...jobs, ...locks], { allowDowngrade: true });
    return narrow.ok ? this.retry(narrow, failed) : undefined;
  }

  /** The draft with the solver's new names as further targets, if that is the solver's plan. */
  private retry({ transaction }: Solved, failed: Draft): Draft | undefined {
    const { targets, choices } = this;
    const { databases } = choices;
    const coming = transaction.newSolvables();
    const fresh = coming.filter(({ name }) => !targets.adding.has(name) && !databases.installedNamed(name));
    // The first repository that has a name hides the others, unless a dependency calls for their version.
    const isFirst = (one: Solvable): boolean =>
      one ===
      choices.best(
        undefined,
        databases.named(one.name).filter(({ repo }) => servesInstalls(repo)),
      );
    const draft = prepareDraft(targets.after(fresh.filter(isFirst)), choices, this.request);
    const isSame = draft.incoming.size === coming.length && coming.every((solvable) => draft.has(solvable));
    if (draft.obstacles.length > 0 || !isSame) return undefined;
    const unusual = coming.filter((solvable) => !failed.has(solvable)).map(labelOf);
    const way = unusual.length > 0 ? `takes ${unusual.join(", ")}` : "meets the dependencies in another order";
    draft.notes.push(`pacman would give up on this request; the plan ${way}`);
    return draft;
  }
}
