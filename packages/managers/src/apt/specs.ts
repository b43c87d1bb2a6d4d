import type { Selection, SelectOptions } from "@solvkit/core";
import { globMatcher, groupBy, hasGlob, invalidArgument } from "@solvkit/core/internal";
import { selectCommon } from "../common/select.js";
import { unionOf } from "../common/selections.js";
import { isPackageFile } from "../common/spec-syntax.js";
import type { System } from "../manager.js";
import type { Candidates } from "./candidates.js";
import type { Packages } from "./packages.js";
import { archMatches, pinMatcher } from "./patterns.js";
import { releaseTest } from "./preferences.js";

/** A SPEC taken apart: `name[:arch][=version | /release]`. */
interface SpecParts {
  readonly name: string;
  readonly arch: string | undefined;
  readonly version: string | undefined;
  readonly release: string | undefined;
}

/** What a SPEC names. */
export interface Named {
  /** For each package, the versions that fit, newest first. */
  readonly packages: readonly (readonly number[])[];
  /** Whether the SPEC picks versions itself, and does not leave that to the priorities. */
  readonly isExact: boolean;
  readonly release: string | undefined;
  /** Whether it is a wildcard or an expression, which may take in packages that cannot be had. */
  readonly isPattern: boolean;
}

function partsOf(spec: string): SpecParts | undefined {
  const [, name, arch, version, release] =
    /^([^\s:=/<>()]+)(?::([\w*-]+))?(?:=([^\s=]+)|\/([^\s=]+))?$/.exec(spec) ?? [];
  return name === undefined ? undefined : { name, arch, version, release };
}

/** Reads SPECs as apt-get does. */
export class Specs {
  private readonly packages: Packages;
  private readonly candidates: Candidates;

  constructor(packages: Packages, candidates: Candidates) {
    this.packages = packages;
    this.candidates = candidates;
  }

  /** The real packages that a SPEC in apt's own syntax names; undefined if there are none. */
  find(spec: string): Named | undefined {
    const parts = isPackageFile(spec) ? undefined : partsOf(spec);
    if (parts === undefined) return undefined;
    const { packages } = this;
    const exact = packages.named(packages.store.strings.find(parts.name.toLowerCase()));
    const families = exact.length > 0 ? [exact] : this.matching(parts.name);
    const found = families
      .flatMap((family) => this.ofArch(family, parts.arch))
      .map((versions) => versions.filter((p) => this.fits(p, parts)).sort((a, b) => packages.compare(b, a)))
      .filter((versions) => versions.length > 0);
    const isExact = (parts.version ?? parts.release) !== undefined;
    const isPattern = exact.length === 0 || found.length > 1;
    return found.length > 0 ? { packages: found, isExact, release: parts.release, isPattern } : undefined;
  }

  /** The versions that provide the name of a SPEC for its architecture; none unless it is a bare name. */
  providersOf(spec: string): number[] {
    const { name, arch, version, release } = partsOf(spec) ?? {};
    if (name === undefined || version !== undefined) return [];
    const { packages } = this;
    const { strings, index } = packages.store;
    const id = strings.find(name.toLowerCase());
    const all = index.list(id).filter((p) => release === undefined || this.isOfRelease(p, release));
    const isNamed = arch !== undefined && packages.pool.isKnownArch(arch);
    const serves = (wanted: number) => (p: number) =>
      index.multiArch?.providedArchs(p, id).includes(wanted) || (!isNamed && packages.multiArchIs(p, "foreign"));
    const archs = arch === undefined || /^(native|all|any)$/.test(arch) ? this.archs() : [strings.find(arch)];
    return archs.map((one) => all.filter(serves(one))).find((found) => found.length > 0) ?? [];
  }

  /** Whether a version is offered in a release, by its suite, its codename, its number or its repository's name. */
  isOfRelease(p: number, release: string): boolean {
    const { packages, candidates } = this;
    const fail = (reason: string): never => {
      throw invalidArgument(reason);
    };
    const test = releaseTest(release, fail);
    const copies = packages.versions(p).filter((q) => packages.isSameVersion(p, q));
    return copies.some((q) => test(candidates.originOf(q)) || packages.store.repoOf(q)?.name === release);
  }

  /** The machine's own architecture, then the foreign ones. */
  private archs(): number[] {
    const { strings, archs } = this.packages.store;
    return archs.text?.split(":").map((arch) => strings.find(arch)) ?? [];
  }

  /** The versions of each name that fits a glob, or else a regular expression with `^` or `$`. */
  private matching(pattern: string): number[][] {
    const { store } = this.packages;
    const test = (matches: ((name: string) => boolean) | undefined): number[][] => {
      const fitting = matches
        ? store.solvableIds().filter((p) => store.isProvider(p) && matches(this.packages.name(p)))
        : [];
      return [...groupBy(fitting, (p) => store.solvables.name[p]).values()];
    };
    const byGlob = hasGlob(pattern) ? test(globMatcher(pattern, true)) : [];
    // apt-get reads any name with a dot or a plus as an expression too, so that a slip installs strangers.
    const isExpression = /^\^|\$$|\.[*+]/.test(pattern);
    return byGlob.length > 0 || !isExpression ? byGlob : test(pinMatcher(`/${pattern}/`));
  }

  /** Without an architecture, a name means the machine's own, or else the first foreign one that has it. */
  private ofArch(family: readonly number[], arch: string | undefined): number[][] {
    const { packages } = this;
    const byArch = groupBy(family, (p) => packages.archId(p));
    const all = [...new Set([...this.archs(), ...byArch.keys()])].flatMap((id) =>
      byArch.has(id) ? [byArch.get(id) ?? []] : [],
    );
    if (arch === undefined || arch === "any") return all.slice(0, 1);
    const fitting = all.filter(([p]) =>
      /^(native|all)$/.test(arch) ? packages.isNative(p) : archMatches(arch, packages.arch(p)),
    );
    return arch.includes("*") ? fitting : fitting.slice(0, 1);
  }

  private fits(p: number, { version, release }: SpecParts): boolean {
    if (version !== undefined) return globMatcher(version, true)(this.packages.version(p));
    if (release === "installed") return this.packages.store.isInstalled(p);
    if (release === "candidate") return this.candidates.of(p) === p;
    return release === undefined || release === "newest" || this.isOfRelease(p, release);
  }
}

/** What a SPEC names, for queries and for the options that take SPECs. */
export function selectSpec(
  system: System,
  specs: () => Specs,
  spec: string,
  options: SelectOptions | undefined,
): Selection {
  const { pool } = system;
  const common = selectCommon(system, spec, options);
  const named = common.isEmpty ? specs().find(spec) : undefined;
  const selections = named?.packages.map((ids) =>
    pool.selection({ oneOf: ids.map((p) => pool.solvable(p)) }, { set: ["evr"] }),
  );
  return selections ? unionOf(pool, selections) : common;
}
