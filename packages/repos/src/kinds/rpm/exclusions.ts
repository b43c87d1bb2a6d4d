import type { Pool, Solvable } from "@solvkit/core";
import type { Exclusions } from "../../options.js";
import type { FilledPool } from "../kind.js";
import { matchNevra, packagesNamed } from "./nevra.js";

const EVERYTHING = { withDisabled: true, withSource: true };

function matching(pool: Pool, specs: readonly string[] = []): Solvable[] {
  return specs.flatMap((spec) => matchNevra(pool, spec, EVERYTHING).packages);
}

/** What some exclusions hide, in any repository. */
function hiddenBy(pool: Pool, { exclude, include = [] }: Exclusions): Solvable[] {
  const included = new Set(matching(pool, include));
  const others = include.length > 0 ? packagesNamed(pool, "*", EVERYTHING).filter((one) => !included.has(one)) : [];
  return [...matching(pool, exclude), ...others];
}

/**
 * Disables what `excludepkgs` names, and what `includepkgs` does not. The `main` lists add to those of every repository,
 * and hold for installed packages too.
 */
export function applyExclusions({ pool, plan, repos }: FilledPool, main: Exclusions = {}): void {
  const hidden = [...repos, ...(pool.installed ? [pool.installed] : [])].flatMap((repo, index) => {
    const own: Exclusions = plan.repos[index]?.ranking ?? {};
    const [exclude, include] = (["exclude", "include"] as const).map((key) => [
      ...(own[key] ?? []),
      ...(main[key] ?? []),
    ]);
    return hiddenBy(pool, { exclude, include }).filter((solvable) => solvable.repo === repo);
  });
  // All are found first, because each change makes the pool index itself again.
  for (const solvable of hidden) solvable.disabled = true;
}
