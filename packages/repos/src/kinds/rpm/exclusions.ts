import type { Pool, Solvable } from "@solvkit/core";
import type { Exclusions } from "../../options.js";
import type { FilledPool } from "../kind.js";
import { matchNevra, packagesNamed } from "./nevra.js";

const EVERYTHING = { withDisabled: true, withSource: true };

function matching(pool: Pool, specs: readonly string[] = []): Solvable[] {
  return specs.flatMap((spec) => matchNevra(pool, spec, EVERYTHING).packages);
}

/**
 * Disables what `excludepkgs` names, and what `includepkgs` does not. The `main` lists hold for every repository, and
 * their exclusions for installed packages too.
 */
export function applyExclusions({ pool, plan, repos }: FilledPool, main: Exclusions = {}): void {
  const hidden = repos.flatMap((repo, index) => {
    const { exclude, include = [] } = plan.repos[index].ranking;
    const wanted = [...include, ...(main.include ?? [])];
    const included = new Set(matching(pool, wanted));
    const others = wanted.length > 0 ? packagesNamed(pool, "*", EVERYTHING).filter((one) => !included.has(one)) : [];
    return [...matching(pool, exclude), ...others].filter((solvable) => solvable.repo === repo);
  });
  // All are found first, because each change makes the pool index itself again.
  for (const solvable of [...hidden, ...matching(pool, main.exclude)]) solvable.disabled = true;
}
