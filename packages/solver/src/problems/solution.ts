import type { Job, Solvable } from "@solvkit/core";
import type { IllegalChange } from "../policy/replacements.js";
import { jobIndexOf } from "../rules/switchboard.js";
import type { Run } from "../run.js";
import type { Refinement } from "./refine.js";
import type { Remedy } from "./remedies.js";
import { type Rule, ruleOf } from "./rule.js";

/** What a solution element asks for: to drop a job, to erase or replace a package, or to allow one despite a policy. */
export type SolutionelementType =
  | "job"
  | "poolJob"
  | "infarch"
  | "distUpgrade"
  | "best"
  | "blacklist"
  | "strictRepoPriority"
  | "erase"
  | "replace"
  | "replaceDowngrade"
  | "replaceArchChange"
  | "replaceVendorChange"
  | "replaceNameChange";

const REPLACE_TYPES: Readonly<Record<IllegalChange, SolutionelementType>> = {
  downgrade: "replaceDowngrade",
  archChange: "replaceArchChange",
  vendorChange: "replaceVendorChange",
  nameChange: "replaceNameChange",
};

/** Texts of an element; `s` is its solvable and `r` the replacement. */
const TEXTS: Readonly<Record<Exclude<SolutionelementType, "job" | "poolJob">, (s: Solvable, r: Solvable) => string>> = {
  infarch: (s) => `${s.isInstalled ? "keep" : "install"} ${s} despite the inferior architecture`,
  distUpgrade: (s) => (s.isInstalled ? `keep obsolete ${s}` : `install ${s} from excluded repository`),
  best: (s) => (s.isInstalled ? `keep old ${s}` : `install ${s} despite the old version`),
  blacklist: (s) => `install ${s}`,
  strictRepoPriority: (s) => `install ${s} despite the repo priority`,
  erase: (s) => `allow deinstallation of ${s}`,
  replace: (s, r) => `allow replacement of ${s} with ${r}`,
  replaceDowngrade: (s, r) => `allow downgrade of ${s} to ${r}`,
  replaceArchChange: (s, r) => `allow architecture change of ${s} to ${r}`,
  replaceNameChange: (s, r) => `allow name change of ${s} to ${r}`,
  replaceVendorChange: (s, r) =>
    `allow vendor change from '${s.vendor}' (${s}) to ${r.vendor ? `'${r.vendor}'` : "no vendor"} (${r})`,
};

/** One action of a solution. */
export class Solutionelement {
  readonly type: SolutionelementType;
  /** The package to erase, replace or allow. */
  readonly solvable: Solvable | undefined;
  readonly replacement: Solvable | undefined;
  /** The job to drop. */
  readonly job: Job | undefined;
  /** The job's place among those passed to `solve()`, or for `poolJob` among `pool.jobs`. */
  readonly jobIndex: number | undefined;
  readonly #run: Run;
  readonly #remedy: Remedy;
  readonly #cleanDeps: boolean;

  /** @internal */
  constructor(run: Run, remedy: Remedy, cleanDeps: boolean, type: SolutionelementType = remedy.type) {
    const { pool, poolJobCount } = run.context;
    this.#run = run;
    this.#remedy = remedy;
    this.#cleanDeps = cleanDeps;
    const isPoolJob = remedy.type === "job" && remedy.jobIndex < poolJobCount;
    this.type = isPoolJob ? "poolJob" : type;
    this.solvable = "p" in remedy ? pool.solvable(remedy.p) : undefined;
    this.replacement = "replacement" in remedy ? pool.solvable(remedy.replacement) : undefined;
    this.job = remedy.type === "job" ? run.request.jobs[remedy.jobIndex] : undefined;
    this.jobIndex = remedy.type === "job" ? remedy.jobIndex - (isPoolJob ? 0 : poolJobCount) : undefined;
  }

  /** For a replacement: what the solver's flags hold against it. */
  illegalChanges(): IllegalChange[] {
    const remedy = this.#remedy;
    return remedy.type === "replace" ? this.#run.replacements.illegalChanges(remedy.p, remedy.replacement) : [];
  }

  /** A replacement as one element for each illegal change; any other element as it is. */
  replaceElements(): Solutionelement[] {
    const changes = this.type === "replace" ? this.illegalChanges() : [];
    return changes.length === 0
      ? [this]
      : changes.map((change) => new Solutionelement(this.#run, this.#remedy, this.#cleanDeps, REPLACE_TYPES[change]));
  }

  /** The job to add; or, to drop a job, the no-op to put in its place. */
  toJob(): Job {
    const { pool } = this.#run.context;
    const solvable = this.replacement ?? this.solvable;
    if (solvable === undefined) return pool.job("noop", "all");
    const cleanDeps = this.#cleanDeps;
    return this.type === "erase"
      ? pool.job("erase", { solvable }, { cleanDeps })
      : pool.job("install", { solvable }, { cleanDeps, notByUser: true });
  }

  /** In libsolv's words. */
  toString(): string {
    const { type, solvable } = this;
    if (type === "job" || type === "poolJob" || solvable === undefined) return `do not ask to ${this.job}`;
    return TEXTS[type](solvable, this.replacement ?? solvable);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** One way to end a problem. All its elements must be carried out. */
export class Solution {
  /** From 1. */
  readonly id: number;
  /** The job or policy rule of the problem that it gives up first. */
  readonly origin: Job | Rule;
  readonly #elements: readonly Solutionelement[];

  /** @internal */
  constructor(run: Run, id: number, { origin, remedies }: Refinement, cleanDeps: boolean) {
    this.id = id;
    this.origin = origin < 0 ? run.request.jobs[jobIndexOf(origin)] : ruleOf(run, origin);
    this.#elements = remedies.map((remedy) => new Solutionelement(run, remedy, cleanDeps));
  }

  /** With `expandReplaces`, each replacement is split into the changes that it needs permission for. */
  elements(options: { readonly expandReplaces?: boolean } = {}): Solutionelement[] {
    return this.#elements.flatMap((element) => (options.expandReplaces ? element.replaceElements() : [element]));
  }

  /**
   * The jobs to solve next, given those that had the problem. Dropped jobs become no-ops, so solutions of several
   * problems can be applied one after another. A dropped pool job becomes a no-op in `pool.jobs`.
   */
  apply(jobs: readonly Job[]): Job[] {
    let next = [...jobs];
    for (const element of this.#elements) {
      const job = element.toJob();
      const drop = (list: readonly Job[]): Job[] =>
        list.map((own) => (own === element.job || element.job?.equals(own) ? job : own));
      if (element.job === undefined) next.push(job);
      else next = drop(next);
      if (element.type === "poolJob") job.pool.jobs = drop(job.pool.jobs);
    }
    return next;
  }

  toString(): string {
    return this.elements({ expandReplaces: true }).join(", ");
  }

  toJSON(): Solutionelement[] {
    return this.elements();
  }
}
