import { type Build, priorityOf, UNTAGGED } from "./builds.js";

/** Some names, or all. */
export interface Names {
  has(name: string): boolean;
}

/** How a command bends apk's order of choice. */
export interface Leanings {
  /** What is installed has no advantage: `upgrade`. */
  readonly upgrade: Names;
  /** What a repository has comes first: `upgrade --available`. */
  readonly available: Names;
  /** These packages have no advantage over other providers: `del`. */
  readonly removed: Names;
  /** The tag that the world asks for a name. */
  readonly tags: ReadonlyMap<string, string>;
  /** Sets of builds that come before all others, the weightiest set first. */
  readonly favoured: readonly ReadonlySet<Build>[];
}

/** Whether a build holds one of the names. */
export function isAmong({ holds }: Build, names: Names): boolean {
  for (const name of holds.keys()) if (names.has(name)) return true;
  return false;
}

/** Whether a build comes from the tag that the world asks for it, or from an untagged repository if it asks for none. */
function hasPreferredTag(build: Build, name: string, { tags }: Leanings): boolean {
  return build.tags.includes(tags.get(name) ?? tags.get(build.name) ?? UNTAGGED);
}

/** apk's order among the holders of a name. The better one is less, and the first difference decides. */
export function compareHolders(name: string, a: Build, b: Build, leanings: Leanings): number {
  const by = (test: (build: Build) => boolean): number => Number(test(b)) - Number(test(a));
  const either = (names: Names): boolean => isAmong(a, names) || isAmong(b, names);
  const [versionA, versionB] = [a.holds.get(name), b.holds.get(name)];
  const areNamesakes = a.name === b.name;
  const areAlternatives = versionA === undefined && versionB === undefined;
  const isRemoved = leanings.removed.has(a.name) || leanings.removed.has(b.name);
  const keepsInstalled = !either(leanings.upgrade) && (areNamesakes || !(areAlternatives || isRemoved));
  return (
    leanings.favoured.reduce((order, set) => order || by((build) => set.has(build)), 0) ||
    (either(leanings.available) ? by(({ offered }) => offered !== undefined) : 0) ||
    by((build) => hasPreferredTag(build, name, leanings)) ||
    (keepsInstalled ? by(({ isInstalled }) => isInstalled) : 0) ||
    (a.repoPriority !== undefined && b.repoPriority !== undefined ? b.repoPriority - a.repoPriority : 0) ||
    (versionA === undefined || versionB === undefined
      ? by(({ holds }) => holds.get(name) !== undefined)
      : a.solvable.pool.compareVersions(versionB, versionA)) ||
    (areNamesakes ? b.solvable.compareVersion(a.solvable) : 0) ||
    priorityOf(b) - priorityOf(a) ||
    by(({ isInstalled }) => isInstalled) ||
    (a.offered ?? a.solvable).id - (b.offered ?? b.solvable).id
  );
}
