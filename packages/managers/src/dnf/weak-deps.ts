import type { Dep, Pool, Solvable } from "@solvkit/core";
import { SUPPLEMENTS } from "@solvkit/core/internal";
import { matchNevra } from "@solvkit/repos/internal";
import { packagesWith } from "./queries.js";
import type { Settings } from "./settings.js";

function plainDeps(solvable: Solvable, key: "solvable:recommends" | "solvable:supplements"): Dep[] {
  return solvable.lookupDeps(key).filter((dep) => !String(dep).startsWith("("));
}

function isInstalled(solvable: Solvable): boolean {
  return solvable.isInstalled;
}

/** What installed packages recommend, or what supplements them, and is not installed: the user did without it. */
function declined(pool: Pool, installed: readonly Solvable[]): Solvable[] {
  const names = new Set(installed.map(({ name }) => name));
  // The version is left out, since an update is likely to recommend a newer one.
  const recommended = new Set(
    installed.flatMap((one) => plainDeps(one, "solvable:recommends").map(({ name }) => name)),
  );
  const unmet = [...recommended]
    .map((name) => pool.whatProvides(pool.dep(name)))
    .filter((all) => !all.some(isInstalled));
  const supplementing = packagesWith(pool, SUPPLEMENTS).filter(
    (one) =>
      !names.has(one.name) &&
      plainDeps(one, "solvable:supplements").some((dep) => pool.whatProvides(dep).some(isInstalled)),
  );
  return [...unmet.flat(), ...supplementing];
}

/** The packages that must not come as weak dependencies. */
export function excludedFromWeak(pool: Pool, { excludeFromWeak, detectDeclinedWeakDeps }: Settings): Solvable[] {
  const installed = detectDeclinedWeakDeps ? (pool.installed?.solvables() ?? []) : [];
  const named = excludeFromWeak.flatMap((spec) => matchNevra(pool, spec).packages);
  return [...new Set([...named, ...(installed.length > 0 ? declined(pool, installed) : [])])];
}
