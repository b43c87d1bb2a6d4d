import { matchName } from "../deps/match.js";
import { invalidArgument } from "../errors.js";
import { type Dep, depIdIn } from "./dep.js";
import { idIn, recordOf, storeOf } from "./handles.js";
import type { Pool } from "./pool.js";
import type { Repo } from "./repo.js";
import type { Solvable } from "./solvable.js";

/** The packages that a job is about. */
export type JobTarget =
  | { readonly kind: "solvable"; readonly solvable: Solvable }
  | { readonly kind: "name" | "provides"; readonly dep: Dep }
  | { readonly kind: "oneOf"; readonly solvables: readonly Solvable[] }
  | { readonly kind: "repo"; readonly repo: Repo }
  | { readonly kind: "all" };

/** A {@link JobTarget}, or its short form. Text goes through `pool.parseDep()`. */
export type JobTargetInit =
  | JobTarget
  | { readonly solvable: Solvable }
  | { readonly name: Dep | string }
  | { readonly provides: Dep | string }
  | { readonly oneOf: readonly Solvable[] }
  | { readonly repo: Repo }
  | "all";

export function toJobTarget(pool: Pool, init: JobTargetInit): JobTarget {
  if (init === "all") return { kind: "all" };
  if (typeof init === "object") {
    const dep = (given: Dep | string): Dep => pool.depById(depIdIn(pool, given));
    const own = (solvable: Solvable): Solvable => pool.solvable(idIn(pool, solvable));
    if ("dep" in init) return { kind: init.kind, dep: dep(init.dep) };
    if ("name" in init) return { kind: "name", dep: dep(init.name) };
    if ("provides" in init) return { kind: "provides", dep: dep(init.provides) };
    if ("solvable" in init) return { kind: "solvable", solvable: own(init.solvable) };
    if ("oneOf" in init) return { kind: "oneOf", solvables: init.oneOf.map(own) };
    if ("solvables" in init) return { kind: "oneOf", solvables: init.solvables.map(own) };
    if ("repo" in init && idIn(pool, init.repo) > 0) return { kind: "repo", repo: init.repo };
    if ("kind" in init && init.kind === "all") return init;
  }
  throw invalidArgument('A job\'s target is "all", or an object with name, provides, solvable, oneOf or repo');
}

/** The numbers of the packages that a target selects. */
export function targetIds(pool: Pool, target: JobTarget): number[] {
  const store = storeOf(pool);
  switch (target.kind) {
    case "solvable":
      return [target.solvable.id];
    case "name":
      return store.index.list(target.dep.id).filter((p) => matchName(store, p, target.dep.id));
    case "provides":
      return store.index.list(target.dep.id);
    case "oneOf":
      return target.solvables.map(({ id }) => id);
    case "repo":
      return store.solvableIds(recordOf(target.repo));
    case "all":
      return store.solvableIds();
  }
}

export function describeTarget(target: JobTarget): string {
  switch (target.kind) {
    case "solvable":
      return String(target.solvable);
    case "name":
      return String(target.dep);
    case "provides":
      return `providing ${target.dep}`;
    case "oneOf":
      return target.solvables.join(", ") || "nothing";
    case "repo":
      return `repo #${target.repo.id}`;
    case "all":
      return "all packages";
  }
}
