import type { Pool } from "@solvkit/core";
import {
  CONFLICTS,
  findEntry,
  knownId,
  lookupIds,
  lookupNum,
  lookupStringId,
  PREREQ_MARKER,
  REQUIRES,
  type Store,
  solvableOwner,
  storeOf,
} from "@solvkit/core/internal";
import { conflictVictims, providersFor } from "@solvkit/solver/internal";

const ESSENTIAL = knownId("solvable:essential");
const PROTECTED = knownId("solvable:protected");
const PRIORITY = knownId("solvable:priority");
const STATUS = knownId("solvable:installstatus");
const SOURCE_NAME = knownId("solvable:sourcename");
const SOURCE_EVR = knownId("solvable:sourceevr");
const INSTALL_SIZE = knownId("solvable:installsize");
const REPLACES = knownId("solvable:replaces");

/**
 * The pool as apt sees it. What apt calls a package is a name with an architecture, where `all` counts as the machine's
 * own. The pool's solvables, which go by their ids here, are its versions.
 */
export class Packages {
  readonly pool: Pool;
  readonly store: Store;
  private readonly vitalNames: ReadonlySet<string>;

  constructor(pool: Pool, vitalNames: readonly string[]) {
    this.pool = pool;
    this.store = storeOf(pool);
    this.vitalNames = new Set(vitalNames);
  }

  name(p: number): string {
    return this.store.strings.text(this.store.solvables.name[p]);
  }

  version(p: number): string {
    return this.store.strings.text(this.store.solvables.evr[p]);
  }

  archId(p: number): number {
    const { solvables, noarch, archs } = this.store;
    return solvables.arch[p] === noarch ? archs.primary : solvables.arch[p];
  }

  arch(p: number): string {
    return this.store.strings.text(this.archId(p));
  }

  isNative(p: number): boolean {
    return this.archId(p) === this.store.archs.primary;
  }

  /** The package of a version as apt writes it: `libc6`, or `libc6:i386`. */
  label(p: number): string {
    return this.isNative(p) ? this.name(p) : `${this.name(p)}:${this.arch(p)}`;
  }

  /** The same number for all the versions of a package. */
  keyOf(p: number): number {
    return this.store.solvables.name[p] * 2 ** 26 + this.archId(p);
  }

  /** The versions of every architecture that bear this name. */
  named(name: number): number[] {
    const names = this.store.solvables.name;
    return this.store.index.list(name).filter((q) => names[q] === name);
  }

  /** All versions of the package that `p` is one of. */
  versions(p: number): number[] {
    return this.named(this.store.solvables.name[p]).filter((q) => this.archId(q) === this.archId(p));
  }

  /** The installed version of the package, if it has one. */
  installed(p: number): number | undefined {
    const { store } = this;
    return store.isInstalled(p)
      ? p
      : store.installed < 0
        ? undefined
        : this.versions(p).find((q) => store.isInstalled(q));
  }

  compare(p: number, q: number): number {
    const { evr } = this.store.solvables;
    return this.store.compareEvr(evr[p], evr[q]);
  }

  /** Whether both are one version that comes from two places. A rebuild that needs other things is another version. */
  isSameVersion(p: number, q: number): boolean {
    if (p === q || this.compare(p, q) !== 0) return p === q;
    const { store } = this;
    const content = (id: number): string =>
      [
        ...[REQUIRES, CONFLICTS].map((list) => store.solvables.depList(id, list).sort().join()),
        lookupNum(store, id, INSTALL_SIZE),
      ].join(";");
    return content(p) === content(q);
  }

  /** Whether a version from a source is the installed one over again. */
  isCopy(p: number): boolean {
    const old = this.installed(p);
    return old !== undefined && old !== p && this.isSameVersion(p, old);
  }

  isEssential(p: number): boolean {
    return this.has(p, ESSENTIAL);
  }

  /** Whether the system cannot do without the package. One version that says so is enough. */
  isVital(p: number): boolean {
    return (
      this.vitalNames.has(this.name(p)) ||
      this.versions(p).some((q) => this.has(q, ESSENTIAL) || this.has(q, PROTECTED))
    );
  }

  isHeld(installed: number): boolean {
    return this.store.strings.startsWith(lookupStringId(this.store, installed, STATUS), "hold ");
  }

  multiArchIs(p: number, kind: "same" | "foreign" | "allowed"): boolean {
    return this.store.index.multiArch?.has(p, kind) === true;
  }

  /** The Priority field. */
  rank(p: number): string {
    return this.store.strings.text(lookupStringId(this.store, p, PRIORITY));
  }

  sourceName(p: number): string {
    return this.textOr(p, SOURCE_NAME, this.store.solvables.name[p]);
  }

  sourceVersion(p: number): string {
    return this.textOr(p, SOURCE_EVR, this.store.solvables.evr[p]);
  }

  /** Pre-Depends, then Depends. */
  hardDeps(p: number): number[] {
    const deps = this.store.solvables.depList(p, REQUIRES);
    const marker = deps.indexOf(PREREQ_MARKER);
    return marker < 0 ? deps : [...deps.slice(marker + 1), ...deps.slice(0, marker)];
  }

  /** The packages that can meet a dependency of `user`. */
  providers(user: number, dep: number): number[] {
    return this.store.index.listAt(providersFor(this.store, user, dep));
  }

  /** The versions that the Conflicts and Breaks of `p` hit. */
  conflictsOf(p: number): number[] {
    return this.store.solvables.depList(p, CONFLICTS).flatMap((dep) => conflictVictims(this.store, p, dep));
  }

  /** Whether `p` says that it takes the place of `old`. */
  replaces(p: number, old: number): boolean {
    const hits = (dep: number): boolean => conflictVictims(this.store, p, dep).includes(old);
    return lookupIds(this.store, p, REPLACES).some(hits) && this.store.solvables.depList(p, CONFLICTS).some(hits);
  }

  private has(p: number, key: number): boolean {
    return findEntry(this.store, solvableOwner(this.store, p), key) !== undefined;
  }

  private textOr(p: number, key: number, otherwise: number): string {
    return this.store.strings.text(lookupStringId(this.store, p, key) || otherwise);
  }
}
