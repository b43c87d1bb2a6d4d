import type { Dep, Job, JobAction } from "@solvkit/core";
import type { Store } from "@solvkit/core/internal";
import type { SolveContext } from "../context.js";
import type { Solution, Solutionelement } from "../problems/solution.js";
import type { Cause } from "./cause.js";
import { labelOf, listOf, nameOf, targetLabel } from "./labels.js";
import { hiddenProvidersOf } from "./missing.js";

const VERBS: Partial<Record<JobAction, string>> = { install: "install", erase: "remove", lock: "hold" };

/** `install curl`, `remove fig`. */
function jobPhrase(store: Store, job: Job): string {
  return `${VERBS[job.action] ?? job.action} ${targetLabel(store, job.target)}`;
}

function replacement(store: Store, element: Solutionelement): string {
  const { solvable: from, replacement: to } = element;
  if (!from || !to) return String(element);
  const changes = element.illegalChanges();
  const old = `${nameOf(store, from.id)} ${from.evr}`;
  const vendor = changes.includes("vendorChange") ? ` from ${to.vendor ? `the vendor ${to.vendor}` : "no vendor"}` : "";
  if (nameOf(store, from.id) !== nameOf(store, to.id) || changes.includes("archChange"))
    return `replace ${old} with ${nameOf(store, to.id)} ${to.evr}${vendor}`;
  const order = from.compareVersion(to);
  return `${order > 0 ? "downgrade" : order < 0 ? "upgrade" : "change"} ${old} to ${to.evr}${vendor}`;
}

function phraseOf({ store, guide }: SolveContext, element: Solutionelement): string {
  const { job, solvable, type } = element;
  if (job) return `do not ${jobPhrase(store, job)}`;
  if (solvable === undefined || element.replacement) return replacement(store, element);
  const action = `${solvable.isInstalled ? "keep" : "install"} ${nameOf(store, solvable.id)} ${solvable.evr}`;
  const bar = type === "blacklist" ? guide?.barOf(solvable.id) : undefined;
  if (bar) return bar.wayOut;
  if (type === "infarch") return `${action} despite its architecture`;
  if (type === "best") return `${action}, although it is not the best version`;
  if (type === "distUpgrade") return `${action}, although the repositories to upgrade to do not have it`;
  return type === "blacklist"
    ? `${action} by asking for exactly that version`
    : `${action} despite its repository's priority`;
}

/** A solution as one sentence. */
function wayOut(context: SolveContext, solution: Solution): string {
  const { store } = context;
  const elements = solution.elements();
  const erased = elements.flatMap(({ type, solvable }) =>
    type === "erase" && solvable ? [nameOf(store, solvable.id)] : [],
  );
  const phrases = elements.filter(({ type }) => type !== "erase").map((element) => phraseOf(context, element));
  if (erased.length > 0) phrases.push(`remove ${listOf(erased)}`);
  const sentence = listOf([...new Set(phrases)]);
  return `${sentence[0].toUpperCase()}${sentence.slice(1)}.`;
}

/** The dependencies that have no provider at all. */
function missingIn(store: Store, causes: readonly Cause[]): Dep[] {
  return causes.flatMap(({ kind, dep, causes: beneath }) =>
    kind === "missing" && dep && store.index.list(dep.id).length === 0 ? [dep] : missingIn(store, beneath),
  );
}

/** The solutions in words, less those that only add to another; and where something is missing, a word on that. */
export function waysOut(context: SolveContext, solutions: readonly Solution[], causes: readonly Cause[]): string[] {
  const { store } = context;
  const steps = solutions.map((solution) => new Set(solution.elements().map(String)));
  const addsToAnother = (own: Set<string>): boolean =>
    steps.some((other) => other.size < own.size && [...other].every((step) => own.has(step)));
  const sentences = solutions.filter((_, at) => !addsToAnother(steps[at])).map((solution) => wayOut(context, solution));
  const unmet = [...new Set(missingIn(store, causes))];
  const excludedFor = (dep: Dep): number[] => hiddenProvidersOf(store, dep.id).filter((p) => store.isDisabled(p));
  const excluded = [...new Set(unmet.flatMap(excludedFor))];
  const missing = unmet
    .filter((dep) => excludedFor(dep).length === 0)
    .map((dep) => String(dep.relation?.operator === "if" ? dep.relation.left : dep));
  if (excluded.length > 0) sentences.push(`Do not exclude ${labelOf(store, excluded, "or")}.`);
  if (missing.length > 0)
    sentences.push(`Add a repository that provides ${missing.length > 2 ? "what is missing" : listOf(missing, "or")}.`);
  return [...new Set(sentences)];
}
