import type { Solvable } from "@solvkit/core";
import { checkChoice, compareText } from "@solvkit/core/internal";
import type { Problem, Solver } from "@solvkit/solver";
import { spellJob } from "../spelling/job.js";
import { Names } from "../spelling/names.js";
import { genidLines } from "./genid-lines.js";
import { DEFAULT_KINDS, RESULT_KINDS, type ResultKind } from "./kinds.js";
import { alternativeLines, problemLines, proofLines, reasonLines, ruleLines } from "./rule-lines.js";
import { orderEdgeLines, orderLines, transactionLines } from "./transaction-lines.js";

/** A finished solve: the solver, and what its `solve()` returned. */
export interface Solved {
  readonly solver: Solver;
  readonly problems: readonly Problem[];
}

function listed(names: Names, word: string, solvables: readonly Solvable[]): string[] {
  return solvables.map((solvable) => `${word} ${names.solvable(solvable)}`);
}

function unneededLines(names: Names, solver: Solver): string[] {
  const filtered = new Set(solver.unneeded({ topmost: true }));
  return solver
    .unneeded()
    .map((solvable) => `${filtered.has(solvable) ? "unneeded_filtered" : "unneeded"} ${names.solvable(solvable)}`);
}

function userInstalledLines(names: Names, solver: Solver): string[] {
  const manual = solver.userInstalled();
  const present = solver.transaction().installedResult();
  const automatic = new Set(present.map(({ name }) => name));
  for (const { name } of manual) automatic.delete(name);
  return [...listed(names, "userinstalled pkg", manual), ...[...automatic].map((name) => `autoinst name ${name}`)];
}

const WRITERS: Readonly<Record<ResultKind, (names: Names, solver: Solver, problems: readonly Problem[]) => string[]>> =
  {
    transaction: (names, solver) => transactionLines(names, solver.transaction()),
    problems: (names, _, problems) => problemLines(names, problems),
    orphaned: (names, solver) => listed(names, "orphaned", solver.orphaned()),
    recommended: (names, solver) => [
      ...listed(names, "recommended", solver.recommended()),
      ...listed(names, "suggested", solver.suggested()),
    ],
    unneeded: unneededLines,
    alternatives: alternativeLines,
    rules: ruleLines,
    genid: (_, solver) => solver.jobs.flatMap(genidLines),
    reason: reasonLines,
    cleandeps: (names, solver) => listed(names, "cleandeps", solver.cleanDeps()),
    jobs: (names, solver) => solver.jobs.map((job) => `job ${spellJob(names, job)}`),
    userinstalled: userInstalledLines,
    order: (names, solver) => orderLines(names, solver.transaction()),
    orderedges: (names, solver) => orderEdgeLines(names, solver.transaction()),
    proof: (names, _, problems) => proofLines(names, problems),
  };

/** As {@link resultLines}, with the given names for the repositories. */
export function spellResults(names: Names, { solver, problems }: Solved, kinds: readonly ResultKind[]): string[] {
  for (const kind of kinds) checkChoice("kind of result", kind, RESULT_KINDS);
  return RESULT_KINDS.filter((kind) => kinds.includes(kind))
    .flatMap((kind) => WRITERS[kind](names, solver, problems))
    .sort(compareText);
}

/** The sorted result lines of a solve. Default: those of the transaction and the problems. */
export function resultLines(solved: Solved, kinds: readonly ResultKind[] = DEFAULT_KINDS): string[] {
  return spellResults(new Names(solved.solver.pool), solved, kinds);
}

/** `-LINE` for each missing line and `+LINE` for each unexpected one, in the order of the sorted lines. */
export function compareResults(expected: readonly string[], actual: readonly string[]): string[] {
  const surplus = new Map<string, number>();
  for (const line of actual) surplus.set(line, (surplus.get(line) ?? 0) + 1);
  for (const line of expected) surplus.set(line, (surplus.get(line) ?? 0) - 1);
  return [...surplus]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([line, count]) => Array<string>(Math.abs(count)).fill((count < 0 ? "-" : "+") + line));
}
