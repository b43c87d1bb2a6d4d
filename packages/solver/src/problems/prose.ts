import type { Literal, Rule } from "./rule.js";

/** `install a-1.noarch`, `keep b-2.noarch`. */
export function describeOutcome({ solvable, installed }: Literal): string {
  if (solvable.isInstalled) return `${installed ? "keep" : "erase"} ${solvable}`;
  return `${installed ? "install" : "do not install"} ${solvable}`;
}

/** What a rule demands, as a clause of a sentence. */
export function describeDemand(rule: Rule): string {
  if (rule.type === "learnt") return "it follows from what was tried before";
  const info = rule.info();
  if (info.job) return `the job is to ${info.job}`;
  if (rule.type === "update" || rule.type === "feature") return `${info.solvable} must stay or be replaced`;
  return info.type === "pkgRequires" ? `package ${info.solvable} requires ${info.dep}` : String(info);
}
