/** A dependency in no dialect. Versions are the whole numbers from 1 to 4. */
export interface Relation {
  readonly name: string;
  readonly operator?: "<" | "=" | ">=";
  readonly version?: number;
}

/** One version of a package for one architecture, in no dialect. */
export interface Build {
  readonly name: string;
  readonly version: number;
  /** Only a library has builds for both architectures; `data` fits any. */
  readonly kind: "program" | "library" | "data";
  readonly isForeign: boolean;
  readonly source: string;
  /** Each is a list of alternatives. */
  readonly requires: readonly (readonly Relation[])[];
  readonly recommends: readonly Relation[];
  readonly suggests: readonly Relation[];
  readonly supplements: readonly Relation[];
  readonly conflicts: readonly Relation[];
  readonly provides: readonly Relation[];
  /** The packages that it is the successor of, by a rename or a split. */
  readonly replaces: readonly Relation[];
}

export function isLibrary(name: string): boolean {
  return name.startsWith("lib");
}

function admits({ operator, version: bound = 0 }: Relation, version: number | undefined): boolean {
  if (operator === undefined) return true;
  if (version === undefined) return false;
  return operator === "<" ? version < bound : operator === "=" ? version === bound : version >= bound;
}

export function matches(build: Build, relation: Relation): boolean {
  return [build, ...build.provides].some(({ name, version }) => name === relation.name && admits(relation, version));
}

/** A library serves only its own architecture. */
export function serves(provider: Build, relation: Relation, user: Build): boolean {
  return matches(provider, relation) && provider.isForeign === user.isForeign;
}

/** Whether some dialect forbids the two on one system. */
export function clash(one: Build, other: Build): boolean {
  if (one.name === other.name) return one.isForeign === other.isForeign || one.version !== other.version;
  const excludes = (build: Build, victim: Build): boolean =>
    [...build.conflicts, ...build.replaces].some((relation) => matches(victim, relation));
  return excludes(one, other) || excludes(other, one);
}

/** Of each name and architecture, the newest build up to a version. */
export function newest(builds: readonly Build[], limit = Infinity): Build[] {
  const eligible = builds.filter(({ version }) => version <= limit);
  const isOutdated = ({ name, isForeign, version }: Build): boolean =>
    eligible.some((other) => other.name === name && other.isForeign === isForeign && other.version > version);
  return eligible.filter((build) => !isOutdated(build));
}

/** `1-1` for the version 1, which every dialect but apk's can read. */
export function versionText(version: number): string {
  return `${version}-1`;
}
