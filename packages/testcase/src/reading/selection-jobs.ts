import type { Job, Selection, SelectionKind } from "@solvkit/core";
import { malformed, quote } from "../errors.js";
import type { JobLine } from "../spelling/job.js";
import type { Names } from "../spelling/names.js";

const KINDS: ReadonlyMap<string, SelectionKind> = new Map([
  ["name", "name"],
  ["provides", "provides"],
  ["filelist", "file"],
  ["canon", "canonical"],
]);

const OPTIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    dotarch: "dotArch",
    rel: "relation",
    installedonly: "installedOnly",
    glob: "glob",
    flat: "flat",
    nocase: "ignoreCase",
    sourceonly: "sourceOnly",
    withsource: "withSource",
    skipkind: "skipKind",
    depstr: "spelling",
    withdisabled: "withDisabled",
    withbadarch: "withBadArch",
  }),
);

const COMBINATIONS = { filter: "intersection", subtract: "difference", add: "union" } as const;

function select(names: Names, form: string, words: readonly string[], flags: readonly string[]): Selection {
  const { pool } = names;
  const options = Object.fromEntries([...OPTIONS].map(([flag, option]) => [option, flags.includes(flag)]));
  if (form === "selection") {
    return pool.select(words.join(" "), { ...options, by: flags.flatMap((flag) => KINDS.get(flag) ?? []) });
  }
  const [key, ...rest] = words;
  const text = rest.join(" ");
  if (text === "") throw malformed(`${quote(form)} needs a key, something to match and flags`);
  if (form === "selection_matchdeps") return pool.selectByDep(key, text, options);
  if (form === "selection_matchdepid") return pool.selectByDep(key, names.parseDep(text), options);
  if (form === "selection_matchsolvable") return pool.selectByDep(key, names.requireSolvable(text), options);
  throw malformed(`unknown target ${quote(form)}`);
}

/** The jobs of a block after a line such as `job install selection py* name,glob`. */
export function withSelectionJobs(
  names: Names,
  jobs: readonly Job[],
  { action, target, options }: JobLine,
  warn: (reason: string) => void,
): Job[] {
  if (target.length < 3) throw malformed("a selection needs something to match and flags");
  const { pool } = names;
  const flags = target[target.length - 1].split(",");
  const unknown = flags.filter((flag) => !KINDS.has(flag) && !OPTIONS.has(flag) && !Object.hasOwn(COMBINATIONS, flag));
  for (const flag of unknown) warn(`unknown selection flag ${quote(flag)}`);
  const selection = select(names, target[0], target.slice(1, -1), flags);
  const combine = Object.entries(COMBINATIONS).find(([flag]) => flags.includes(flag))?.[1];
  if (combine === undefined) return [...jobs, ...selection.jobs(action, options)];
  const earlier = jobs.reduce((all, job) => all.union(pool.selection(job.target, job)), pool.selection());
  return earlier[combine](selection).jobs(action, options);
}
