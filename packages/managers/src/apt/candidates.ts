import type { Pool } from "@solvkit/core";
import { RepoError } from "@solvkit/repos";
import type { IndexOrigin, IndexSpan } from "@solvkit/repos/internal";
import type { ConfEntry } from "./conf.js";
import type { Packages } from "./packages.js";
import { archMatches } from "./patterns.js";
import { phasedAt } from "./phasing.js";
import { INSTALLED, NEVER, type Pin, releaseTest } from "./preferences.js";
import type { AptSettings } from "./settings.js";

/** The priorities that apt_preferences(5) gives by default. */
const NOT_AUTOMATIC = 1;
const INSTALLED_PRIORITY = 100;
const DEFAULT_PRIORITY = 500;
const TARGET_PRIORITY = 990;
const DOWNGRADE_PRIORITY = 1000;
const NO_RELEASE: IndexOrigin = { host: "" };

/** A priority, and where it comes from. */
export interface Priority {
  readonly priority: number;
  readonly reason: string;
  /** The pin that gave it, or else whether the suite keeps its versions back until they are asked for. */
  readonly source: Pin | "notAutomatic" | "default";
}

/** What apt itself has decided about a version. */
export interface Ruling {
  readonly priority: number;
  readonly isCandidate: boolean;
}

/** For a pool that apt has handed over: its rulings, by version. They take the place of the configuration. */
export const RULINGS: WeakMap<Pool, ReadonlyMap<number, Ruling>> = new WeakMap();

/** Which version of each package apt would install, for one target release. */
export class Candidates {
  private readonly packages: Packages;
  private readonly settings: AptSettings;
  private readonly spans: readonly IndexSpan[];
  private readonly isTarget: ((origin: IndexOrigin) => boolean) | undefined;
  private readonly known = new Map<number, number | undefined>();
  private readonly byIndex = new Map<IndexOrigin, Priority | undefined>();

  constructor(
    packages: Packages,
    settings: AptSettings,
    spans: readonly IndexSpan[],
    target: Pick<ConfEntry, "value" | "place"> | undefined,
  ) {
    this.packages = packages;
    this.settings = settings;
    this.spans = spans;
    if (target === undefined) return;
    const fail = (reason: string): never => {
      throw new RepoError("INVALID_CONFIG", target.place, reason);
    };
    this.isTarget = releaseTest(target.value, fail);
    const origins = [INSTALLED, ...spans.map(({ origin }) => origin)];
    if (!target.value.includes("=") && !origins.some(this.isTarget)) {
      const suites = new Set(spans.flatMap(({ origin }) => origin.suite ?? origin.codename ?? []));
      fail(
        `no source is of the release "${target.value}"${suites.size > 0 ? `; there are ${[...suites].join(", ")}` : ""}`,
      );
    }
  }

  /** What the Release file says of the index that a version is from. */
  originOf(p: number): IndexOrigin {
    if (this.packages.store.isInstalled(p)) return INSTALLED;
    return this.spans.find(({ start, end }) => p >= start && p < end)?.origin ?? NO_RELEASE;
  }

  /** The candidate of the package that `p` is a version of. It is the installed one if that is the same version. */
  of(p: number): number | undefined {
    const key = this.packages.keyOf(p);
    if (!this.known.has(key)) this.known.set(key, this.choose(this.packages.versions(p)));
    return this.known.get(key);
  }

  /** The priority of a version, over all the places that offer it. */
  priorityOf(p: number): Priority {
    const { packages, settings } = this;
    const ruled = RULINGS.get(packages.pool)?.get(p)?.priority;
    if (ruled !== undefined)
      return { priority: ruled, reason: "apt's pins", source: ruled === NOT_AUTOMATIC ? "notAutomatic" : "default" };
    const copies = [p, ...packages.versions(p).filter((q) => q !== p && packages.isSameVersion(p, q))];
    const pin = settings.pins.find((one) => this.names(one, p) && copies.some((q) => this.passes(one, q)));
    const offered = copies.map((q) => this.indexPriority(q)).reduce((a, b) => (b.priority > a.priority ? b : a));
    const found = pin && offered.priority !== NEVER ? pinned(pin) : offered;
    const phase = settings.phasing.lowersPriority ? phasedAt(packages, p, settings.phasing) : undefined;
    if (phase === undefined || found.priority <= NOT_AUTOMATIC) return found;
    return { priority: NOT_AUTOMATIC, reason: `it is phased at ${phase}%`, source: "notAutomatic" };
  }

  /** The highest priority wins, and then the newest version. Only a pin of 1000 goes below the installed one. */
  private choose(versions: readonly number[]): number | undefined {
    const { packages } = this;
    const { store } = packages;
    const rulings = RULINGS.get(packages.pool);
    if (rulings) return versions.find((p) => rulings.get(p)?.isCandidate);
    if (versions.length === 1 && this.settings.pins.length === 0) return versions[0];
    const installed = versions.find((p) => store.isInstalled(p));
    const distinct = versions.filter(
      (p) => p === installed || installed === undefined || !packages.isSameVersion(p, installed),
    );
    const ranked = distinct
      .map((p) => ({ p, priority: this.priorityOf(p).priority }))
      .filter(
        ({ p, priority }) =>
          priority > 0 &&
          (priority >= DOWNGRADE_PRIORITY || installed === undefined || packages.compare(p, installed) >= 0),
      )
      .sort(
        (a, b) =>
          b.priority - a.priority ||
          packages.compare(b.p, a.p) ||
          Number(a.p === installed) - Number(b.p === installed),
      );
    return ranked[0]?.p;
  }

  private names({ subjects }: Pin, p: number): boolean {
    const { packages } = this;
    return (subjects ?? []).some(
      ({ matches, isSource, arch }) =>
        matches(isSource ? packages.sourceName(p) : packages.name(p)) &&
        (arch === undefined ? packages.isNative(p) : archMatches(arch, packages.arch(p))),
    );
  }

  private passes({ test }: Pin, p: number): boolean {
    return "version" in test ? test.version(this.packages.version(p)) : test.index(this.originOf(p));
  }

  private indexPriority(p: number): Priority {
    const origin = this.originOf(p);
    if (!this.byIndex.has(origin)) {
      const pin = this.settings.pins.find((one) => one.subjects === undefined && this.passes(one, p));
      const target: Priority = { priority: TARGET_PRIORITY, reason: "it is in the target release", source: "default" };
      this.byIndex.set(origin, this.isTarget?.(origin) ? target : pin && pinned(pin));
    }
    return this.byIndex.get(origin) ?? this.defaultPriority(p);
  }

  /** A repository's own priority counts from apt's default, and stays short of the target release's. */
  private defaultPriority(p: number): Priority {
    const { store } = this.packages;
    if (store.isInstalled(p)) return { priority: INSTALLED_PRIORITY, reason: "it is installed", source: "default" };
    const priority = Math.min(
      TARGET_PRIORITY - 1,
      Math.max(NOT_AUTOMATIC, DEFAULT_PRIORITY + (store.repoOf(p)?.priority ?? 0)),
    );
    if (this.originOf(p).isNotAutomatic)
      return { priority, reason: "its suite is NotAutomatic", source: "notAutomatic" };
    return {
      priority,
      reason: priority === DEFAULT_PRIORITY ? "the default" : "its repository's priority",
      source: "default",
    };
  }
}

function pinned(pin: Pin): Priority {
  return { priority: pin.priority, reason: `the pin at ${pin.place}`, source: pin };
}
