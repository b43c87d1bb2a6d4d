import type { Pool, SelectionScope, Solvable } from "@solvkit/core";
import { globMatcher, hasGlob, textMatcher } from "@solvkit/core/internal";

/** One reading of a SPEC as name, epoch, version, release and architecture. Each part may have wildcards. */
export interface Nevra {
  readonly name: string;
  readonly epoch?: string;
  readonly version?: string;
  readonly release?: string;
  readonly arch?: string;
}

/** The packages that a SPEC matches, and how it was read; there is no reading if a wildcard spans several parts. */
export interface NevraMatch {
  readonly packages: readonly Solvable[];
  readonly reading?: Nevra;
}

const NAME = "(?<name>[^:(/=<> ]+)";
const VERSION = "-(?:(?<epoch>\\d+):)?(?<version>[^-:(/=<> ]+)";
const RELEASE = "-(?<release>[^-:(/=<> ]+)";
const ARCH = "\\.(?<arch>[^-:.(/=<> ]+)";
/** In dnf's order of trial. */
const FORMS = [VERSION + RELEASE + ARCH, ARCH, "", VERSION + RELEASE, VERSION].map(
  (rest) => new RegExp(`^${NAME}${rest}$`),
);
/** No package has a longer name, and the forms take quadratic time. */
const MAX_LENGTH = 1024;

/** The readings of a SPEC, in dnf's order of trial. */
export function nevraReadings(spec: string): Nevra[] {
  if (spec.length > MAX_LENGTH) return [];
  return FORMS.flatMap((form) => {
    const parts = form.exec(spec)?.groups;
    return parts ? { ...parts, name: parts.name } : [];
  });
}

/** The parts of a package's version. */
export function evrParts({ evr }: Solvable): { epoch: string; version: string; release: string } {
  const [, epoch = "0", version, release = ""] = /^(?:(\d+):)?(.*?)(?:-([^-]*))?$/s.exec(evr) ?? [];
  return { epoch, version, release };
}

/** The packages whose names match. Groups, patches and patterns, whose names have a colon, are no packages to dnf. */
export function packagesNamed(pool: Pool, pattern: string, scope: SelectionScope = {}): Solvable[] {
  const named = pool.select(pattern, { ...scope, by: ["name"], relation: false, dotArch: false }).solvables();
  return named.filter(({ name, disabled }) => !name.includes(":") && (!disabled || scope.withDisabled));
}

/** The packages that fit one reading. */
export function packagesFitting(pool: Pool, reading: Nevra, scope?: SelectionScope): Solvable[] {
  const tests = (["epoch", "version", "release"] as const).flatMap((part) => {
    const wanted = reading[part];
    if (wanted === undefined) return [];
    const fits = hasGlob(wanted) ? globMatcher(wanted) : (text: string) => pool.compareVersions(text, wanted) === 0;
    return (solvable: Solvable) => fits(evrParts(solvable)[part]);
  });
  const fitsArch = textMatcher(reading.arch ?? "*", true);
  return packagesNamed(pool, reading.name, scope).filter(
    (one) => fitsArch(one.arch) && tests.every((test) => test(one)),
  );
}

function matchWhole(pool: Pool, pattern: string, scope?: SelectionScope): Solvable[] {
  const fits = globMatcher(pattern);
  const start = /^[^-*?[]*/.exec(pattern)?.[0];
  return packagesNamed(pool, `${start}*`, scope).filter((solvable) => {
    const { epoch, version, release } = evrParts(solvable);
    return fits(`${solvable.name}-${pattern.includes(":") ? `${epoch}:` : ""}${version}-${release}.${solvable.arch}`);
  });
}

/** Matches as dnf does: the first reading that fits any package counts, and last the SPEC is tried against full names. */
export function matchNevra(pool: Pool, spec: string, scope?: SelectionScope): NevraMatch {
  for (const reading of nevraReadings(spec)) {
    const packages = packagesFitting(pool, reading, scope);
    if (packages.length > 0) return { packages, reading };
  }
  return { packages: hasGlob(spec) && !/[(/=<> ]/.test(spec) ? matchWhole(pool, spec, scope) : [] };
}
