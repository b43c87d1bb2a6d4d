import type { Distribution } from "@solvkit/core";
import { recordOf, storeOf } from "@solvkit/core/internal";
import type { LoadedPool } from "@solvkit/repos";
import type { RootFiles } from "./common/root-files.js";
import { MANAGER_NAMES, MANAGERS, type ManagerName } from "./table.js";

const SAMPLE_SIZE = 200;

function managersOf(dist: Distribution | undefined): ManagerName[] {
  return MANAGER_NAMES.filter((name) => dist === undefined || MANAGERS[name].dist === dist);
}

/** The words of `ID` and `ID_LIKE` in the root's `os-release`. */
function familyOf(root: RootFiles): string[] {
  const text = root.osRelease();
  return [...text.matchAll(/^ID(?:_LIKE)?=(.*)/gm)].flatMap(([, value]) => value.match(/\w+/g) ?? []);
}

/** The manager that a root names or shows, among those of `dist` if that is known. */
export function guessFromRoot(root: RootFiles, dist: Distribution | undefined): ManagerName | undefined {
  if (root.path === undefined) return undefined;
  const names = managersOf(dist);
  const family = familyOf(root);
  const named = names.find((name) => MANAGERS[name].systems.some((id) => family.includes(id)));
  if (named !== undefined) return named;
  const shown = names.map((name) => ({ name, rank: MANAGERS[name].paths.findIndex((path) => root.hasContent(path)) }));
  return shown.filter(({ rank }) => rank >= 0).sort((a, b) => a.rank - b.rank)[0]?.name;
}

/** Whether the first repository that names its vendors is mostly of these. */
function isFrom({ pool }: LoadedPool, vendors: RegExp): boolean {
  const store = storeOf(pool);
  for (const repo of pool.repos) {
    const sample = store.solvableIds(recordOf(repo)).slice(0, SAMPLE_SIZE);
    const named = sample.map((p) => store.strings.text(store.solvables.vendor[p])).filter(Boolean);
    if (named.length > 0) return named.filter((vendor) => vendors.test(vendor)).length * 2 > named.length;
  }
  return false;
}

/** The tool that a pool belongs to: its root's, or else the one that its packages are meant for. */
export function ownerOf(loaded: LoadedPool, root: RootFiles): ManagerName {
  const names = managersOf(loaded.pool.dist);
  if (names.length < 2) return names[0] ?? "libsolv";
  const isMeant = (name: ManagerName): boolean => {
    const { vendors } = MANAGERS[name];
    return vendors !== undefined && isFrom(loaded, vendors);
  };
  return guessFromRoot(root, loaded.pool.dist) ?? names.find(isMeant) ?? names[0];
}
