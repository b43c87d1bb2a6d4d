import type { Repo } from "@solvkit/core";
import { groupBy } from "@solvkit/core/internal";

/**
 * An advisory may stand on several `<update>` elements, each with some of its packages. Only one of their patches can be
 * installed, so each gets the conflicts of all.
 */
export function joinRepeatedPatches(repos: readonly Repo[]): void {
  const patches = repos.flatMap((repo) => repo.solvables().filter(({ name }) => name.startsWith("patch:")));
  for (const parts of groupBy(patches, ({ name, evr }) => `${name} ${evr}`).values()) {
    if (parts.length < 2) continue;
    const lists = parts.map((part) => new Map(part.lookupDeps("solvable:conflicts").map((dep) => [dep.id, dep])));
    const all = new Map(lists.flatMap((list) => [...list]));
    for (const [at, part] of parts.entries()) {
      for (const [id, dep] of all) if (!lists[at].has(id)) part.addDep("solvable:conflicts", dep);
    }
  }
}
