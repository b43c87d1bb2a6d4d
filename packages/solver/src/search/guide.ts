// A package manager has an order of its own in which it settles things, and that order decides its answer. A guide lets
// it make the free decisions in that order. They are ordinary decisions: the engine draws their consequences and takes a
// bad one back, so the answer is valid, and one is found whenever there is one.

import type { Job } from "@solvkit/core";
import { SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import { nativeOrder } from "../policy/native/preference.js";
import type { Breadth } from "../rules/reach.js";
import type { Run } from "../run.js";
import type { DecisionReason, Steering } from "./steering.js";

/** Why a package may not be installed. */
export interface Bar {
  /** What to say after the package's name, starting with a verb in the singular. */
  readonly reason: string;
  /** What lifts it, as a phrase such as "give -t backports". */
  readonly wayOut: string;
}

/** Steers one solve. Packages and dependencies are ids. */
export interface Guide {
  /** The weak dependencies that it may follow. The solver itself then follows none. */
  readonly breadth: Breadth;
  barOf(p: number): Bar | undefined;
  /** Whether an installed package may go without a replacement. The guide then has to keep it. */
  isFree(installed: number): boolean;
  /** Makes decisions. Once one has failed it returns false, and is called again with less decided. */
  lead(course: Course): boolean;
}

/** A solve as a guide sees it. */
export interface Course {
  /** The candidates of each install job that is in force. */
  requests(): { readonly job: Job; readonly candidates: readonly number[] }[];
  /** The packages that the solve has rules for. Only these can be decided. */
  reached(): Iterable<number>;
  isChosen(p: number): boolean;
  isExcluded(p: number): boolean;
  /** The entries of a list of weak dependencies that a new package, or a new version of one, brings along. */
  followed(p: number, list: number): number[];
  /** Providers in the distribution's order, one for each name. */
  rank(dep: number, providers: readonly number[]): number[];
  /** Decides a literal, unless it holds already. False means that earlier decisions were undone. */
  decide(literal: number, reason: DecisionReason): boolean;
  /** Takes back all free decisions. */
  undo(): false;
}

export function courseOf(
  run: Pick<Run, "context" | "request" | "engine" | "clauses" | "rules">,
  search: Steering,
): Course {
  const { context, request, engine, clauses, rules } = run;
  const { native, store } = context;
  const { values } = engine;
  return {
    requests: () =>
      request.jobs.flatMap((job, at) =>
        (job.action === "install" ? rules.ofJob(at) : [])
          .filter((rule) => clauses.isEnabled(rule))
          .map((rule) => ({ job, candidates: clauses.list(rule).filter((p) => p > SYSTEM_SOLVABLE) })),
      ),
    reached: () => rules.reached(),
    isChosen: (p) => values[p] > 0,
    isExcluded: (p) => values[p] < 0,
    followed: (p, list) => native?.weakDepsOf?.(context, p, list) ?? store.solvables.depList(p, list),
    rank: (dep, providers) => (native ? nativeOrder(run, native, dep, providers) : [...providers]),
    undo() {
      search.restart();
      return false;
    },
    decide(literal, reason) {
      if (values[Math.abs(literal)] !== 0) return true;
      const { level } = engine;
      search.decide(literal, 0, reason);
      return engine.level > level;
    },
  };
}
