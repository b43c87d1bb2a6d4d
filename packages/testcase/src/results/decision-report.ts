import type { Decision, Literal, ProofStep, Rule, Solver } from "@solvkit/solver";
import type { Solved } from "./result-lines.js";

const REASONS: Readonly<Record<Decision["reason"], string>> = {
  unitRule: "nothing else is possible",
  keepInstalled: "it is installed",
  resolveJob: "it is the best candidate of a job",
  updateInstalled: "it is the best update",
  cleanDepsErase: "nothing needs it",
  resolve: "it is the best provider",
  weakDep: "it meets a weak dependency",
  resolveOrphan: "it is an orphan",
};

function outcome({ solvable, installed }: Literal): string {
  if (solvable.isInstalled) return `${installed ? "keep" : "erase"} ${solvable}`;
  return `${installed ? "install" : "do not install"} ${solvable}`;
}

function cause(rule: Rule): string {
  if (rule.type === "learnt") return "it follows from what was tried before";
  const info = rule.info();
  if (info.job) return `the job is to ${info.job}`;
  if (rule.type === "update" || rule.type === "feature") return `${info.solvable} must stay or be replaced`;
  return String(info).replace(", but none of the providers can be installed", "");
}

function decisionLine(decision: Decision): string {
  const { reason, rule, weakCauses } = decision;
  const causes = weakCauses.map(({ kind, dep, by }) =>
    kind === "recommended" ? `${by} recommends ${dep}` : `it supplements ${dep}`,
  );
  if (rule) causes.push(cause(rule));
  if (causes.length === 0 || (rule && reason !== "unitRule")) causes.push(REASONS[reason]);
  return `${outcome(decision)}: ${causes.join("; ")}`;
}

function whyLines(solver: Solver, text: string): string[] {
  const solvables = solver.pool.select(text).solvables();
  if (solvables.length === 0) return ["No match"];
  return solvables.flatMap((solvable) => {
    const decisions = solver.describeDecision(solvable) ? solver.decisionsLeadingTo(solvable).map(decisionLine) : [];
    return [`${solvable}:`, ...(decisions.length > 0 ? decisions : ["it plays no part"]).map((line) => `  ${line}`)];
  });
}

function stepLine({ rule, decided }: ProofStep): string {
  return `  ${decided ? outcome(decided) : "unsolvable"}: ${rule ? cause(rule) : "assumed"}`;
}

/** The decisions behind a package, or the proofs of the problems, in prose; undefined if neither applies. */
export function explanationLines(
  { solver, problems }: Solved,
  { why, proofs }: { readonly why?: string; readonly proofs?: boolean },
): string[] | undefined {
  if (problems.length === 0) return why === undefined ? undefined : whyLines(solver, why);
  if (!proofs) return undefined;
  return problems.flatMap((problem, at) => [`Proof ${at + 1}:`, ...problem.proof().map(stepLine), ""]);
}
