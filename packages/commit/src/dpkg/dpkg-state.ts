import type { Solvable } from "@solvkit/core";
import { labelOf } from "../backend.js";
import { type CommitStep, incomingOf, outgoingOf } from "../steps.js";
import { closureOf, isEssential, multiArchOf, needsOf, targetsOf } from "./relations.js";
import type { StatusEntry } from "./status.js";

/** Follows dpkg through a transaction, and tells what it would accept next. */
export class DpkgState {
  readonly #outgoing: Set<Solvable>;
  /** What is installed when all steps are done. */
  readonly #result: Set<Solvable>;
  /** The package behind each entry that the status file may have. */
  readonly #byLabel: Map<string, Solvable>;
  /** The outgoing packages that conflict with, or break, a new one. */
  readonly #opponents = new Map<Solvable, Solvable[]>();
  #entries = new Map<Solvable, StatusEntry>();

  constructor(installed: readonly Solvable[], steps: readonly CommitStep[]) {
    this.#outgoing = new Set(steps.flatMap(outgoingOf));
    this.#result = new Set([...installed.filter((solvable) => !this.#outgoing.has(solvable)), ...incomingOf(steps)]);
    this.#byLabel = new Map(installed.map((solvable) => [labelOf(solvable), solvable]));
    for (const old of this.#outgoing) {
      for (const target of targetsOf(old, "solvable:conflicts")) {
        this.#opponents.set(target, [...(this.#opponents.get(target) ?? []), old]);
      }
    }
  }

  /** Takes in the status file, after `unpacked` were unpacked. dpkg also removes and deconfigures on its own. */
  update(entries: readonly StatusEntry[], ...unpacked: readonly Solvable[]): void {
    for (const solvable of unpacked) this.#byLabel.set(labelOf(solvable), solvable);
    this.#entries = new Map();
    for (const entry of entries) {
      const solvable = this.#byLabel.get(labelOf(entry));
      if (solvable) this.#entries.set(solvable, entry);
    }
  }

  /** Whether dpkg has the package, in any state. */
  has(solvable: Solvable): boolean {
    return this.#entries.has(solvable);
  }

  /** Whether there are Essential packages and each was configured at some time, as in any system that was set up. */
  hasBase(): boolean {
    const essential = [...this.#entries].filter(([solvable]) => isEssential(solvable));
    return essential.length > 0 && essential.every(([, entry]) => entry.wasConfigured);
  }

  /** The packages that dpkg has begun to install. */
  unfinished(): Solvable[] {
    return [...this.#entries].flatMap(([solvable, entry]) => (entry.unfinished ? solvable : []));
  }

  isProtected(solvable: Solvable): boolean {
    return this.#entries.get(solvable)?.isProtected === true;
  }

  /** Whether a new package is not configured yet, or shares the system with one that it cannot stay with. */
  isWaiting(solvable: Solvable): boolean {
    return this.#entries.get(solvable)?.unfinished === true || this.clashesOf(solvable).length > 0;
  }

  /** The packages on their way out that are still there, and that have a Conflicts or Breaks with this one. */
  clashesOf(solvable: Solvable): Solvable[] {
    const others = [...targetsOf(solvable, "solvable:conflicts"), ...(this.#opponents.get(solvable) ?? [])];
    return others.filter((other) => this.#outgoing.has(other) && this.has(other));
  }

  /** Whether each Pre-Depends is met by a configured package that is not among those `leaving`. */
  canUnpack(solvable: Solvable, leaving?: ReadonlySet<Solvable>): boolean {
    const serves = (other: Solvable) => this.#isConfigured(other) && !leaving?.has(other);
    return needsOf(solvable, "marked").every((providers) => providers.some(serves));
  }

  /** Whether the plan leaves a dependency unmet, because the caller assumed it to be provided. */
  lacksProvider(solvable: Solvable): boolean {
    return !needsOf(solvable, "all").every((providers) => providers.some((other) => this.#result.has(other)));
  }

  /** Of `wanted` and what they need, the largest set that one call can configure. A cycle is in it whole or not at all. */
  configurable(wanted: readonly Solvable[]): Solvable[] {
    const unpacked = new Set<Solvable>();
    for (const [solvable, entry] of this.#entries) {
      if (entry.needsConfigure && this.#result.has(solvable)) unpacked.add(solvable);
    }
    const start = wanted.filter((solvable) => unpacked.has(solvable));
    const ready = new Set([...closureOf(start, unpacked)].filter((solvable) => !this.#isBlocked(solvable)));
    const needs = [...ready].map((solvable) => ({ solvable, lists: needsOf(solvable, "all") }));
    const isMet = (providers: readonly Solvable[]) =>
      providers.some((other) => ready.has(other) || this.#isConfigured(other)) ||
      !providers.some((other) => this.#result.has(other));
    for (let size = -1; size !== ready.size; ) {
      size = ready.size;
      for (const { solvable, lists } of needs) if (!lists.every(isMet)) ready.delete(solvable);
    }
    return [...ready];
  }

  #isConfigured(solvable: Solvable): boolean {
    return this.#entries.get(solvable)?.unfinished === false;
  }

  /** dpkg configures nothing that is broken by another package, or whose twin of another architecture lags behind. */
  #isBlocked(solvable: Solvable): boolean {
    if (this.#opponents.get(solvable)?.some((old) => this.has(old))) return true;
    if (multiArchOf(solvable) !== "same") return false;
    const lags = (twin: Solvable) =>
      twin.name === solvable.name && this.has(twin) && twin.compareVersion(solvable) !== 0;
    return solvable.pool.whatProvides(solvable.pool.dep(solvable.name)).some(lags);
  }
}
