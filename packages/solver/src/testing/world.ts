import { Pool } from "@solvkit/core";
import { Solver } from "../solver.js";

const ATTRIBUTE_LISTS = {
  replaces: "solvable:replaces",
  breaks: "solvable:breaks",
  constrains: "solvable:constrains",
  ignored: "solvable:prereq_ignoreinst",
};
const ATTRIBUTE_IDS = { multiArch: "solvable:multiarch", priority: "solvable:priority" };

/** Adds `name version [arch]; requires: a, b >= 2; vendor: v`. */
export function addPackage(repo, text) {
  const [head, ...fields] = text.split(";").map((part) => part.trim());
  const [name, evr, arch] = head.split(" ");
  const values = Object.fromEntries(
    fields.map((field) => field.split(/: (.*)/, 2)).map(([key, value]) => [key, value.split(", ")]),
  );
  const conflicts = [...(values.conflicts ?? []), ...(values.breaks ?? [])];
  const solvable = repo.addSolvable({ ...values, conflicts, name, evr, arch, vendor: values.vendor?.[0] });
  const data = repo.repodata[0] ?? repo.addRepodata();
  for (const [field, key] of Object.entries(ATTRIBUTE_LISTS))
    for (const dep of values[field] ?? []) data.addId(solvable, key, repo.pool.parseDep(dep));
  for (const [field, key] of Object.entries(ATTRIBUTE_IDS))
    if (values[field]) data.setId(solvable, key, values[field][0]);
  if (values.providerPriority) data.setNum(solvable, "solvable:providerpriority", Number(values.providerPriority[0]));
  if (values.essential) data.setVoid(solvable, "solvable:essential");
  if (values.disabled) solvable.disabled = true;
  for (const path of values.files ?? []) data.addFile(solvable, path);
  return solvable;
}

/** A pool with the given packages. `high` is a repository of higher priority. */
export function world({ installed = [], available = [], high = [], ...options }) {
  const pool = new Pool({ arch: options.dist === "deb" ? "amd64" : "x86_64", ...options });
  const repos = {
    installed: pool.addRepo("installed"),
    available: pool.addRepo("available"),
    high: pool.addRepo("high", { priority: 1 }),
  };
  pool.installed = repos.installed;
  for (const [name, packages] of Object.entries({ installed, available, high }))
    for (const text of packages) addPackage(repos[name], text);
  return pool;
}

export function spell({ name, evr, arch }) {
  return `${name}-${evr}${["noarch", "all", "any", "x86_64", "amd64"].includes(arch) ? "" : `.${arch}`}`;
}

/** The last package that is spelled `a-1`, or the one of a repository: `a-1@installed`. */
export function find(pool, text) {
  const [spelling, repo] = text.split("@");
  return pool
    .solvables()
    .findLast((solvable) => spell(solvable) === spelling && (!repo || solvable.repo?.name === repo));
}

/**
 * `install a`, `install a >= 2`, `erase #a-1` (one package), `install #a-1 | #b-1` (one of them), `install ~x`
 * (provides), `update *`, `distUpgrade @high`, `install a [weak,set=vendor]`.
 */
export function job(pool, text) {
  const [, action, what, modifiers = ""] = /^(\w+) (.*?)(?: \[(.*)\])?$/.exec(text);
  const options = { set: [] };
  for (const modifier of modifiers.split(",").filter(Boolean)) {
    if (modifier.startsWith("set=")) options.set.push(modifier.slice("set=".length));
    else options[modifier] = true;
  }
  const rest = what.slice(1);
  if (what === "*") return pool.job(action, "all", options);
  if (what[0] === "#") {
    const oneOf = rest.split(" | #").map((member) => find(pool, member));
    return pool.job(action, oneOf.length > 1 ? { oneOf } : { solvable: oneOf[0] }, options);
  }
  if (what[0] === "@") return pool.job(action, { repo: pool.repos.find(({ name }) => name === rest) }, options);
  return pool.job(action, what[0] === "~" ? { provides: rest } : { name: what }, options);
}

export function solve(source, jobs, flags = {}) {
  const pool = source instanceof Pool ? source : world(source);
  const solver = new Solver(pool, { flags });
  const given = jobs.map((text) => job(pool, text));
  return { pool, solver, jobs: given, problems: solver.solve(given) };
}

/** `-old +new`, sorted by package; or `! message` for each problem. */
export function outcome({ solver, problems }) {
  if (problems.length > 0) return problems.map((problem) => `! ${problem}`).join("\n");
  const steps = solver
    .transaction()
    .steps()
    .map((solvable) => (solvable.isInstalled ? "-" : "+") + spell(solvable));
  return steps.sort((a, b) => (a[0] === b[0] ? (a < b ? -1 : 1) : a[0] === "-" ? -1 : 1)).join(" ");
}

export function plan(source, jobs, flags = {}) {
  return outcome(solve(source, jobs, flags));
}

/** The ways out of each problem. */
export function solutions(source, jobs, flags = {}) {
  return solve(source, jobs, flags).problems.map((problem) => problem.solutions().map(String));
}
