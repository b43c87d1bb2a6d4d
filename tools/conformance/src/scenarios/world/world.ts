import type { Package } from "@solvkit/scenarios";
import type { Random } from "../../harness/random.js";
import { type Build, clash, newest, type Relation, serves } from "./build.js";
import { inventHistory } from "./history.js";

export interface Installed {
  readonly build: Build;
  readonly isAutomatic: boolean;
}

/** A distribution and a system, in no dialect. */
export interface World {
  /** The release, which has the versions up to 2. */
  readonly base: readonly Build[];
  /** The versions 3. */
  readonly updates: readonly Build[];
  /** A third party's or a backports repository: the versions 4, and a few older ones. Often empty. */
  readonly extra: readonly Build[];
  /** Consistent, and mostly behind the repositories. */
  readonly installed: readonly Installed[];
}

export interface WorldOptions {
  readonly hasForeignArch: boolean;
  /** Whether some automatic packages are needed by nothing. */
  readonly hasOrphans: boolean;
  /** Whether a dependency may name several packages. Default true. */
  readonly hasAlternatives?: boolean;
}

/** The system with a build and all that it needs, or nothing if the first providers that fit do not suffice. */
function withBuild(
  random: Random,
  system: readonly Build[],
  build: Build,
  offer: readonly Build[],
): Build[] | undefined {
  if (system.some((other) => clash(build, other))) return undefined;
  let grown = [...system, build];
  const meet = (alternatives: readonly Relation[]): boolean => {
    const fits = (provider: Build): boolean => alternatives.some((relation) => serves(provider, relation, build));
    if (grown.some(fits)) return true;
    for (const provider of random.sample(offer.filter(fits), 2)) {
      const next = withBuild(random, grown, provider, offer);
      grown = next ?? grown;
      if (next) return true;
    }
    return false;
  };
  if (!build.requires.every(meet)) return undefined;
  for (const relation of build.recommends) if (random.chance(0.6)) meet([relation]);
  return grown;
}

function inventSystem(random: Random, history: readonly Build[], { hasOrphans }: WorldOptions): Installed[] {
  const offer = newest(history, random.pick([1, 1, 1, 2, 2, 3]));
  const wanted = random.sample(offer, random.chance(0.05) ? 0 : random.between(2, 6));
  // Now and then a package is ahead of the rest.
  const roots = [...(random.chance(0.25) ? [random.pick(history)] : []), ...wanted];
  let system: Build[] = [];
  for (const root of roots) system = withBuild(random, system, root, offer) ?? system;
  return system.map((build) => ({
    build,
    isAutomatic: roots.includes(build) ? hasOrphans && random.chance(0.5) : random.chance(0.85),
  }));
}

export function inventWorld(random: Random, options: WorldOptions): World {
  const { hasForeignArch, hasAlternatives = true } = options;
  const history = inventHistory(random, hasForeignArch).map((build) =>
    hasAlternatives ? build : { ...build, requires: build.requires.map(([first]) => [first]) },
  );
  const ofVersion = (version: number): Build[] => history.filter((build) => build.version === version);
  const isRetired = ({ name, version }: Build): boolean =>
    version === 1 && ofVersion(2).some(({ replaces }) => replaces.some((old) => old.name === name));
  const dropped = random.chance(0.15) ? random.pick(history).name : undefined;
  const current = newest(history, 2).filter((build) => !isRetired(build));
  const base = random.chance(0.3) ? history.filter(({ version }) => version <= 2) : current;
  const older = random.sample(history, random.below(3)).filter(({ version }) => version < 4);
  return {
    base: base.filter(({ name }) => name !== dropped),
    updates: ofVersion(3).filter(({ name }) => name !== dropped),
    extra: random.chance(0.55) ? [...ofVersion(4), ...older] : [],
    installed: inventSystem(random, history, options),
  };
}

export function availableIn({ base, updates, extra }: World): Build[] {
  return [...base, ...updates, ...extra];
}

/** The installed packages in a dialect. Those of the `held` names get the mark `hold`. */
export function installedPackages(world: World, spell: (build: Build) => Package, held: readonly string[]): Package[] {
  return world.installed.map(({ build, isAutomatic }) => ({
    ...spell(build),
    marks: [...(isAutomatic ? ["automatic"] : []), ...(held.includes(build.name) ? ["hold"] : [])],
  }));
}

/** Fields from lists, without the empty ones. */
export function listFields(lists: Readonly<Record<string, readonly string[]>>): Record<string, string> {
  const filled = Object.entries(lists).filter(([, items]) => items.length > 0);
  return Object.fromEntries(filled.map(([key, items]) => [key, [...new Set(items)].join(", ")]));
}
