import type { Job, JobOptions, Pool, Selection, Solvable } from "@solvkit/core";
import { storeOf } from "@solvkit/core/internal";
import { unionOf } from "./selections.js";

/** `@ID` or `@Name` of a comps group or environment, or of a pattern; `@^ID` is always an environment. */
function selectComps(pool: Pool, text: string): Selection {
  const kinds = text.startsWith("^") ? ["environment"] : ["group", "environment", "pattern"];
  const wanted = text.replace(/^\^/, "");
  for (const kind of kinds) {
    const byId = pool.select(`${kind}:${wanted}`, { by: ["name"] });
    if (!byId.isEmpty) return byId;
    const all = pool.select(`${kind}:*`, { by: ["name"] }).solvables();
    const named = all.find((group) => group.lookupStr("solvable:summary")?.toLowerCase() === wanted.toLowerCase());
    if (named) return pool.selection({ name: pool.dep(named.name) });
  }
  return pool.selection();
}

/** A group of comps is a package of its own; one of pacman's is the packages that name it. */
export function selectGroup(pool: Pool, text: string): Selection {
  const { groups } = storeOf(pool).dialect;
  if (groups !== "attribute") return groups === "packages" ? selectComps(pool, text) : pool.selection();
  const names = new Set<string>();
  for (const { solvable } of pool.search({ key: "solvable:group", match: text })) {
    if (solvable?.isInstallable || solvable?.isInstalled) names.add(solvable.name);
  }
  return unionOf(
    pool,
    [...names].map((name) => pool.selection({ name: pool.dep(name) })),
  );
}

/** Whether this is a group or an environment of comps. */
export function isCompsGroup({ name }: Solvable): boolean {
  return /^(group|environment):/.test(name);
}

/**
 * The jobs that install comps groups as dnf does: the mandatory and default members of every repository's copy,
 * without those that no repository has.
 */
export function memberJobs(
  groups: readonly Solvable[],
  options: JobOptions,
  onMissing: (member: string, group: Solvable) => void,
): Job[] {
  const jobs = new Map<number, Job>();
  const pending = new Set(groups);
  for (const group of pending) {
    const { pool } = group;
    for (const dep of [...group.lookupDeps("solvable:requires"), ...group.lookupDeps("solvable:recommends")]) {
      const name = pool.dep(dep.name);
      const members = pool.selection({ name }).solvables();
      if (members.length === 0) onMissing(dep.name, group);
      else if (members.every(isCompsGroup)) for (const member of members) pending.add(member);
      // A conditional member is `name if condition`.
      else jobs.set(dep.id, pool.job("install", dep.relation ? { provides: dep } : { name }, options));
    }
  }
  return [...jobs.values()];
}
