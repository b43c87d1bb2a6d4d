import type { Decision, Literal, Problem, ProofStep, Rule, Solutionelement, Solver } from "@solvkit/solver";
import { spellJob } from "../spelling/job.js";
import type { Names } from "../spelling/names.js";
import { alternativeId, problemId, ruleId, shownLiterals, solutionId } from "./hashed-ids.js";

const CLASS_WORDS: Partial<Record<Rule["type"], string>> = { blacklist: "black", strictRepoPriority: "strictrepoprio" };

const REASON_WORDS: Readonly<Record<Decision["reason"], string>> = {
  unitRule: "unit",
  keepInstalled: "keep",
  resolveJob: "job",
  updateInstalled: "update",
  cleanDepsErase: "cleandeps",
  resolve: "resolve",
  weakDep: "weakdep",
  resolveOrphan: "orphan",
};

/** A number at the right of a column. */
export function column(value: number, width: number): string {
  return String(value).padStart(width);
}

function spellRule(names: Names, rule: Rule): string {
  return `${CLASS_WORDS[rule.type] ?? rule.type.toLowerCase()} ${ruleId(names, rule)}`;
}

function spellLiteral(names: Names, { solvable, installed }: Literal): string {
  return (installed ? " " : "-") + names.solvable(solvable);
}

function spellElement(names: Names, { type, job, solvable, replacement }: Solutionelement): string {
  if (job && (type === "job" || type === "poolJob")) return `deljob ${spellJob(names, job)}`;
  const verb = type === "erase" ? "erase" : type.startsWith("replace") ? "replace" : "allow";
  const packages = verb === "replace" ? [solvable, replacement] : [solvable];
  return [verb, ...packages.flatMap((member) => (member ? names.solvable(member) : []))].join(" ");
}

/** The `problem` lines. */
export function problemLines(names: Names, problems: readonly Problem[]): string[] {
  return problems.flatMap((problem) => {
    const head = `problem ${problemId(names, problem)}`;
    const solutions = problem.solutions().flatMap((solution) => {
      const id = solutionId(names, solution);
      const elements = solution.elements({ expandReplaces: false });
      return elements.map((element) => `${head} solution ${id} ${spellElement(names, element)}`);
    });
    return [`${head} info ${problem}`, ...solutions];
  });
}

/** The `rule` lines. */
export function ruleLines(names: Names, solver: Solver): string[] {
  return solver.rules().flatMap((rule) => {
    const head = `rule ${spellRule(names, rule)}`;
    return shownLiterals(names, rule).map((literal) => `${head} ${spellLiteral(names, literal)}`);
  });
}

/** The `alternative` lines. */
export function alternativeLines(names: Names, solver: Solver): string[] {
  const marks = { chosen: "+", tried: "-", untried: " " };
  return solver.alternatives().flatMap((alternative) => {
    const head = `alternative ${alternativeId(names, alternative)}`;
    const candidates = alternative.candidates.map(
      ({ solvable, state }) => `${marks[state]} ${names.solvable(solvable)}`,
    );
    return [String(alternative), ...candidates].map((text, at) => `${head} ${column(at, 2)} ${text}`);
  });
}

/** The `reason` lines. */
export function reasonLines(names: Names, solver: Solver): string[] {
  return solver.decisions().flatMap(({ solvable, reason, rule, weakCauses }) => {
    const head = `reason ${names.solvable(solvable)}`;
    if (reason !== "weakDep" || weakCauses.length === 0) {
      return `${head} ${REASON_WORDS[reason]}${rule ? ` ${ruleId(names, rule)}` : ""}`;
    }
    return weakCauses.map(
      ({ kind, dep, by }) => `${head} ${kind} ${names.dep(dep)}${by ? ` ${names.solvable(by)}` : ""}`,
    );
  });
}

function stepLines(names: Names, head: string, { rule, decided }: ProofStep): string[] {
  const literals = rule ? shownLiterals(names, rule) : decided ? [decided] : [];
  const isDecided = ({ solvable, installed }: Literal): boolean =>
    solvable === decided?.solvable && installed === decided.installed;
  return [
    `${head} ${rule ? spellRule(names, rule) : "premise"}`,
    ...literals.map((literal) => `${head}: ${isDecided(literal) ? "-->" : "   "} ${spellLiteral(names, literal)}`),
  ];
}

/** The `proof` lines of the problems, and of each learnt rule that those proofs rest on. */
export function proofLines(names: Names, problems: readonly Problem[]): string[] {
  const proofs = problems.map((problem) => ({ id: problemId(names, problem), steps: problem.proof() }));
  const seen = new Set<number>();
  for (const { steps } of proofs) {
    for (const { rule } of steps) {
      if (rule?.type !== "learnt" || seen.has(rule.id)) continue;
      seen.add(rule.id);
      proofs.push({ id: ruleId(names, rule), steps: rule.proof() });
    }
  }
  return proofs.flatMap(({ id, steps }) =>
    steps.flatMap((step, at) => stepLines(names, `proof ${id} ${column(at, 3)}`, step)),
  );
}
