import type { Pool, Repo } from "@solvkit/core";
import {
  archPolicyOf,
  DEFAULT_POOL_FLAGS,
  NAMESPACE_OTHERPROVIDERS,
  REL_NAMESPACE,
  storeOf,
} from "@solvkit/core/internal";
import type { Solver } from "@solvkit/solver";
import { INLINE } from "./reading/directives.js";
import { DEFAULT_KINDS, RESULT_KINDS, type ResultKind } from "./results/kinds.js";
import { type Solved, spellResults } from "./results/result-lines.js";
import { escapeMatches } from "./spelling/escapes.js";
import { flagWords, TESTCASE_SOLVER_FLAGS } from "./spelling/flags.js";
import { spellJob } from "./spelling/job.js";
import { Names } from "./spelling/names.js";
import { testtagsLines } from "./testtags/write.js";

/** What a written test case holds besides the request. */
export interface WriteTestcaseOptions {
  /** The results to expect. Default: `transaction` and `problems`; with none, there is no `result` line. */
  readonly kinds?: readonly ResultKind[];
}

/** Puts lines somewhere under a suggested file name, and returns what follows the directive in the test case. */
export type Attach = (file: string, lines: readonly string[]) => string;

/** A name for each repository that no other has, and that is safe as a word and as a file name. */
function distinctNames(pool: Pool): Map<Repo, string> {
  const names = new Map<Repo, string>();
  const taken = new Set<string>();
  for (const repo of pool.repos) {
    let name = repo.name.replace(/[^\w@#+.:=~-]|^\./g, "_").slice(0, 200) || `#${repo.id}`;
    while (taken.has(name.toLowerCase())) name += `_${repo.id}`;
    taken.add(name.toLowerCase());
    names.set(repo, name);
  }
  return names;
}

function systemLine(names: Names): string {
  const { arch, archPolicy, dist, installed } = names.pool;
  const machine = arch === undefined ? "unset" : archPolicy === archPolicyOf(arch) ? arch : `:${archPolicy}`;
  return `system ${machine} ${dist}${installed ? ` ${names.repo(installed)}` : ""}`;
}

function disableLines(names: Names): string[] {
  return names.pool.repos.flatMap((repo) => {
    if (repo.disabled) return `disable repo ${names.repo(repo)}`;
    return repo.solvables().flatMap((solvable) => (solvable.disabled ? `disable pkg ${names.solvable(solvable)}` : []));
  });
}

function namespaceLines(names: Names): string[] {
  const { pool } = names;
  const { rels, strings } = storeOf(pool);
  const lines: string[] = [];
  for (let dep = -1; -dep < rels.count; dep--) {
    const [namespace, argument] = [rels.left(dep), rels.right(dep)];
    if (!rels.is(dep, REL_NAMESPACE) || namespace <= 0 || argument <= 0) continue;
    const word = `${strings.text(namespace)}(${strings.text(argument)})`;
    if (namespace === NAMESPACE_OTHERPROVIDERS || /\s/.test(word)) continue;
    const providers = pool.whatProvides(pool.depById(dep)).map((solvable) => names.solvable(solvable));
    if (providers.length > 0) lines.push(`namespace ${word} ${providers.join(" ")}`);
  }
  return lines;
}

function requestLines(names: Names, solver: Solver): string[] {
  const { pool } = names;
  const directive = (name: string, words: readonly string[]): string[] =>
    words.length > 0 ? [`${name} ${words.join(" ")}`] : [];
  const escapeGlob = (glob: string): string => escapeMatches(glob, /[^!-\uffff]|\\/g);
  return [
    systemLine(names),
    ...directive("poolflags", flagWords(pool.flags, DEFAULT_POOL_FLAGS)),
    ...pool.vendorClasses.flatMap((globs) => directive("vendorclass", globs.map(escapeGlob))),
    ...disableLines(names),
    ...directive("solverflags", flagWords(solver.flags, TESTCASE_SOLVER_FLAGS)),
    ...namespaceLines(names),
    ...solver.jobs.map((job) => `job ${spellJob(names, job)}`),
  ];
}

/** The text of a test case whose repositories and results are wherever `attach` puts them. */
export function composeTestcase(
  solved: Solved,
  { kinds = DEFAULT_KINDS }: WriteTestcaseOptions,
  attach: Attach,
): string {
  const { pool } = solved.solver;
  const names = new Names(pool, distinctNames(pool));
  const repos = pool.repos.map((repo) => {
    const name = names.repo(repo);
    const priority = repo.subpriority === 0 ? repo.priority : `${repo.priority}.${repo.subpriority}`;
    return `repo ${name} ${priority} testtags ${attach(`${name}.repo.gz`, testtagsLines(repo))}`;
  });
  const lines = [...repos, ...requestLines(names, solved.solver)];
  if (!storeOf(pool).dialect.followsLibsolv) {
    lines.unshift(
      "# Solved under solvkit's native policy. A test case runs under libsolv's, which may answer otherwise.",
    );
  }
  if (kinds.length > 0) {
    const results = attach("solver.result", spellResults(names, solved, kinds));
    lines.push(`result ${RESULT_KINDS.filter((kind) => kinds.includes(kind))} ${results}`);
  }
  return `${lines.join("\n")}\n`;
}

/** `<inline>`, followed by the lines. */
export function inlined(lines: readonly string[]): string {
  return [INLINE, ...lines].join("\n#>");
}

/** A solve as one self-contained test case, with its repositories and its results, that testsolv also reads. */
export function writeTestcase(solved: Solved, options: WriteTestcaseOptions = {}): string {
  return composeTestcase(solved, options, (_, lines) => inlined(lines));
}
