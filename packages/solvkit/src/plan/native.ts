import type { Job, Pool, Selection, Solvable } from "@solvkit/core";
import type { Session } from "../catalog/session.js";
import { selectSpec } from "../specs/select.js";
import { splitTag } from "../specs/syntax.js";
import type { ResolveRequest } from "./request.js";

/** dnf's `installonlypkgs`. */
const INSTALL_ONLY = [
  "kernel",
  "kernel-PAE",
  "installonlypkg(kernel)",
  "installonlypkg(kernel-module)",
  "installonlypkg(vm)",
  "multiversion(kernel)",
];

/** One install job for each name that Debian marks Essential. */
export function essentialJobs(pool: Pool): Job[] {
  const names = new Set<string>();
  for (const { solvable } of pool.search({ key: "solvable:essential" })) {
    if (solvable?.isInstallable && !solvable.isInstalled) names.add(solvable.name);
  }
  return [...names].sort().map((name) => pool.job("install", { name: pool.dep(name) }));
}

function installOnlyJobs(pool: Pool): Job[] {
  const deps = INSTALL_ONLY.flatMap((name) => pool.findDep(name) ?? []);
  return deps.map((dep) => pool.job("multiversion", { provides: dep }));
}

/** As with apt, packages on hold stay as they are and Essential ones stay installed, unless the request names them. */
function aptGuards(pool: Pool, actions: readonly Job[], mayErase: boolean): Job[] {
  const installed = pool.installed?.solvables() ?? [];
  if (installed.length === 0) return [];
  const named = actions.filter(({ target }) => target.kind !== "all").flatMap((job) => job.solvables());
  const names = new Set(named.map(({ name }) => name));
  return installed.flatMap((solvable) => {
    if (solvable.lookupStr("solvable:installstatus")?.startsWith("hold ")) {
      return names.has(solvable.name) ? [] : [pool.job("lock", { solvable })];
    }
    if (!mayErase || !solvable.lookupVoid("solvable:essential") || names.has(solvable.name)) return [];
    const provides = pool.dep(solvable.name);
    return [pool.job("install", { provides }, { essential: true }), pool.job("userInstalled", { solvable })];
  });
}

function taggedSolvables({ pool, loaded }: Session): Solvable[] {
  const names = loaded.sources.filter(({ tag }) => tag !== undefined).map(({ name }) => name);
  return pool.repos.filter((repo) => !repo.disabled && names.includes(repo.name)).flatMap((repo) => repo.solvables());
}

/** A request without a tag never takes its package from one of apk's tagged repositories. */
export function withoutTagged(session: Session, spec: string, selection: Selection): Selection {
  const oneOf = session.pool.dist === "apk" && !splitTag(spec) ? taggedSolvables(session) : [];
  const untagged = oneOf.length > 0 ? selection.difference(session.pool.selection({ oneOf })) : selection;
  return untagged.isEmpty ? selection : untagged;
}

/** apk's tagged repositories serve only the tagged requests and what those need. */
function apkGuards(session: Session, { install = [] }: ResolveRequest): Job[] {
  const { pool } = session;
  const tagged = taggedSolvables(session);
  if (tagged.length === 0) return [];
  const reached = new Set(install.filter(splitTag).flatMap((spec) => selectSpec(session, spec).solvables()));
  for (const solvable of reached) {
    for (const dep of solvable.lookupDeps("solvable:requires")) for (const q of pool.whatProvides(dep)) reached.add(q);
  }
  return [pool.job("lock", { oneOf: tagged.filter((solvable) => !reached.has(solvable)) })];
}

/** The jobs that the distribution's own tool implies besides `actions`. */
export function nativeGuards(
  session: Session,
  request: ResolveRequest,
  actions: readonly Job[],
  mayErase: boolean,
): Job[] {
  const { pool } = session;
  if (pool.dist === "rpm") return installOnlyJobs(pool);
  if (pool.dist === "deb") return aptGuards(pool, actions, mayErase);
  return pool.dist === "apk" ? apkGuards(session, request) : [];
}

/**
 * Whether rpm packages of one name must be able to stand side by side in two architectures, as dnf lets them: the
 * system has such a pair already, or the request names a package of a second architecture.
 */
export function needsMultilib(pool: Pool, wanted: readonly Job[]): boolean {
  const isForeign = ({ arch }: Solvable): boolean => arch !== pool.arch && arch !== "noarch";
  if (wanted.some((job) => job.set.includes("arch") && job.solvables().some(isForeign))) return true;
  const installed = pool.installed?.solvables() ?? [];
  const foreignNames = new Set(installed.filter(isForeign).map(({ name }) => name));
  return foreignNames.size > 0 && installed.some(({ name, arch }) => arch === pool.arch && foreignNames.has(name));
}
