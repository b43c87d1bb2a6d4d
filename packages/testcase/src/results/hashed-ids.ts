import { createHash } from "node:crypto";
import { Job } from "@solvkit/core";
import { compareText, SYSTEM_SOLVABLE } from "@solvkit/core/internal";
import type { Alternative, Literal, Problem, Rule, Solution } from "@solvkit/solver";
import { spellJob } from "../spelling/job.js";
import type { Names } from "../spelling/names.js";

const SHORT_ID = 8;

function hash(texts: readonly string[]): string {
  return createHash("md5")
    .update(texts.map((text) => `${text}\0`).join(""))
    .digest("hex");
}

function hashSet(texts: readonly string[]): string {
  return hash([...new Set(texts)].sort(compareText));
}

/** A rule's literals as results show them: one without any counts as "not the system". */
export function shownLiterals(names: Names, { literals }: Rule): readonly Literal[] {
  return literals.length > 0 ? literals : [{ solvable: names.pool.solvable(SYSTEM_SOLVABLE), installed: false }];
}

/** The id of a rule, which depends on its literals alone. */
export function ruleId(names: Names, rule: Rule): string {
  return hashSet(
    shownLiterals(names, rule).map(({ solvable, installed }) => (installed ? "" : "!") + names.solvable(solvable)),
  );
}

/** The id of a problem, made of all the rules of its proof. */
export function problemId(names: Names, problem: Problem): string {
  return hashSet(problem.rules({ all: true }).map((rule) => ruleId(names, rule))).slice(0, SHORT_ID);
}

/** The id of a solution, made of what it gives up first. */
export function solutionId(names: Names, { origin }: Solution): string {
  return hash([origin instanceof Job ? spellJob(names, origin) : ruleId(names, origin)]).slice(0, SHORT_ID);
}

/** The id of an alternative, made of its rule or its recommends. */
export function alternativeId(names: Names, { rule, recommender, dep }: Alternative): string {
  const recommends = recommender && dep ? [names.solvable(recommender), names.dep(dep)] : [];
  return hash(rule ? [ruleId(names, rule)] : recommends).slice(0, SHORT_ID);
}
