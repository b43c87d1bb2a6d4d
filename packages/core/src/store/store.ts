import type { AttributeArea } from "../attributes/area.js";
import { ARCH_NOARCH, ARCH_NOSRC, ARCH_SRC, ID_EMPTY, KNOWN_STRINGS, knownId } from "../attributes/known-ids.js";
import { RelationTable } from "../columns/relation-table.js";
import { SolvableTable, SYSTEM_SOLVABLE } from "../columns/solvable-table.js";
import { StringTable } from "../columns/string-table.js";
import type { Dialect } from "../dialects/dialect.js";
import { DIALECTS } from "../dialects/table.js";
import { EvrOrder, type VersionMode } from "../version/evr.js";
import { ArchPolicy } from "./arch-policy.js";
import { addFileProvides } from "./file-provides.js";
import { buildProvidesIndex } from "./provides-builder.js";
import type { ProvidesIndex } from "./provides-index.js";
import { DEFAULT_POOL_FLAGS, type Distribution, type Policy, type PoolFlags, PROVIDER_FLAGS } from "./settings.js";
import { VendorClasses } from "./vendor-policy.js";

/** A repository's share of the store. Its solvables lie from `start` up to `end`, perhaps among others. */
export interface RepoRecord {
  readonly id: number;
  name: string;
  priority: number;
  subpriority: number;
  disabled: boolean;
  start: number;
  end: number;
  size: number;
  areas: AttributeArea[];
}

/** What the application supplies, in terms of ids. */
export interface StoreHooks {
  namespace?: (name: number, argument: number) => readonly number[];
  vendorCheck?: (from: number, to: number) => boolean;
  canLoad?: () => boolean;
  load?: (repo: RepoRecord, stub: AttributeArea) => void;
}

/** The data behind a Pool: columns addressed by id, the settings, and the provides index. */
export class Store {
  readonly strings: StringTable = new StringTable();
  readonly rels: RelationTable = new RelationTable();
  readonly solvables: SolvableTable = new SolvableTable();
  /** By id; 0 and removed repositories are undefined. */
  readonly repos: (RepoRecord | undefined)[] = [undefined];
  readonly hooks: StoreHooks = {};
  /** Providers of namespace dependencies that were set by hand. */
  readonly namespaceProviders: Map<number, readonly number[]> = new Map();
  /** The id of the installed repository, or -1, which no solvable has. */
  installed = -1;
  dist: Distribution = "rpm";
  policy: Policy = "native";
  dialect: Dialect = DIALECTS[this.dist][this.policy];
  flags: Readonly<PoolFlags> = DEFAULT_POOL_FLAGS;
  noarch: number = ARCH_NOARCH;
  archs: ArchPolicy = new ArchPolicy(this.strings, undefined, ARCH_NOARCH);
  vendors: VendorClasses = new VendorClasses([]);
  versions: EvrOrder = new EvrOrder(this.dialect.versions, this.flags);
  languages: readonly string[] = [];
  /** Counts the changes that can alter an answer, so that holders of derived data know when it is stale. */
  revision = 0;
  /** The paths that file lists were searched for; undefined if packages changed since. */
  searchedPaths: number[] | undefined;
  /** The strings that the installed packages mention, in order, if those were read after the other packages. */
  firstMentioned: Int32Array = new Int32Array(0);
  builtIndex: ProvidesIndex | undefined;

  constructor() {
    for (const text of KNOWN_STRINGS) this.strings.intern(text);
    this.solvables.name[SYSTEM_SOLVABLE] = knownId("system:system");
    this.solvables.evr[SYSTEM_SOLVABLE] = ID_EMPTY;
    this.solvables.arch[SYSTEM_SOLVABLE] = ARCH_NOARCH;
  }

  /** The provides index, built when first needed and again after a change. */
  get index(): ProvidesIndex {
    if (this.builtIndex === undefined) {
      this.searchedPaths ??= addFileProvides(this);
      this.builtIndex = buildProvidesIndex(this);
    }
    return this.builtIndex;
  }

  /** Call after a change to which packages count as providers. */
  settingsChanged(): void {
    this.revision++;
    this.builtIndex = undefined;
  }

  /** Call after a change to solvables, dependencies or file lists. */
  packagesChanged(): void {
    this.searchedPaths = undefined;
    this.settingsChanged();
  }

  configure(dist: Distribution, policy: Policy, flags: Readonly<PoolFlags>, archPolicy: string | undefined): void {
    this.dist = dist;
    this.policy = policy;
    this.flags = flags;
    this.dialect = DIALECTS[dist][policy];
    this.noarch = knownId(this.dialect.noarch);
    this.solvables.arch[SYSTEM_SOLVABLE] = this.noarch;
    this.archs = new ArchPolicy(this.strings, archPolicy, this.noarch);
    this.versions = new EvrOrder(this.dialect.versions, flags);
    this.packagesChanged();
  }

  /** Keeps the provides index if it can: building it again costs more than most solves. */
  setFlags(flags: Readonly<PoolFlags>): void {
    const differs = (name: keyof PoolFlags): boolean => flags[name] !== this.flags[name];
    if (PROVIDER_FLAGS.some(differs)) this.configure(this.dist, this.policy, flags, this.archs.text);
    else if ((Object.keys(flags) as (keyof PoolFlags)[]).some(differs)) {
      this.flags = flags;
      this.revision++;
    }
  }

  addRepo(name: string): RepoRecord {
    const id = this.repos.length;
    const repo = { id, name, priority: 0, subpriority: 0, disabled: false, start: 0, end: 0, size: 0, areas: [] };
    this.repos.push(repo);
    return repo;
  }

  /** A solvable with no name yet. The caller reports the change. */
  addSolvable(repo: RepoRecord): number {
    const p = this.solvables.add(repo.id);
    if (repo.size++ === 0) repo.start = p;
    repo.end = p + 1;
    return p;
  }

  removeSolvable(p: number): void {
    const repo = this.repoOf(p);
    if (repo !== undefined) repo.size--;
    this.solvables.remove(p);
  }

  repoOf(p: number): RepoRecord | undefined {
    return this.repos[this.solvables.repo[p]];
  }

  /** The solvables of one repository, or of all, by number. */
  solvableIds(repo?: RepoRecord): number[] {
    const owners = this.solvables.repo;
    const ids: number[] = [];
    const end = repo ? repo.end : this.solvables.count;
    for (let p = repo ? repo.start : 2; p < end; p++) if (repo ? owners[p] === repo.id : owners[p] !== 0) ids.push(p);
    return ids;
  }

  installedIds(): number[] {
    return this.installed < 0 ? [] : this.solvableIds(this.repos[this.installed]);
  }

  isInstalled(p: number): boolean {
    return this.solvables.repo[p] === this.installed;
  }

  isSource(p: number): boolean {
    const arch = this.solvables.arch[p];
    return arch === ARCH_SRC || arch === ARCH_NOSRC;
  }

  isDisabled(p: number): boolean {
    return this.solvables.disabled[p] !== 0 || this.repoOf(p)?.disabled === true;
  }

  /** A binary package of an accepted architecture that is not disabled. */
  isInstallable(p: number): boolean {
    return !this.isSource(p) && !this.isDisabled(p) && this.archs.accepts(this.solvables.arch[p]);
  }

  /** Whether the package appears in provider lists. */
  isProvider(p: number): boolean {
    const repo = this.repoOf(p);
    if (repo === undefined || repo.disabled) return false;
    if (repo.id === this.installed) return true;
    if (this.solvables.disabled[p] !== 0 && !this.flags.whatProvidesWithDisabled) return false;
    return !this.isSource(p) && this.archs.accepts(this.solvables.arch[p]);
  }

  sameColor(p: number, q: number): boolean {
    return this.archs.sameColor(this.solvables.arch[p], this.solvables.arch[q]);
  }

  compareEvr(a: number, b: number, mode: VersionMode = "compare"): number {
    if (a === b) return 0;
    const { bytes, starts } = this.strings;
    // The right side of a comparison is a relation only in Haiku's `version compat >= oldest`.
    const left = a < 0 ? this.rels.nameOf(a) : a;
    const right = b < 0 ? this.rels.nameOf(b) : b;
    return this.versions.compare(bytes, starts[left], starts[left + 1], starts[right], starts[right + 1], mode);
  }

  /** As {@link compareEvr}, for the versions of two dependencies. */
  compareDepVersions(a: number, b: number): number {
    return this.compareEvr(a, b, this.dialect.versionCoversReleases ? "matchRelease" : "compare");
  }

  /** Whether `= version` means one release and not all. */
  namesRelease(version: string): boolean {
    return !this.dialect.versionCoversReleases || version.includes("-");
  }

  allowsVendorChange(from: number, to: number): boolean {
    const a = this.solvables.vendor[from] || ID_EMPTY;
    const b = this.solvables.vendor[to] || ID_EMPTY;
    if (a === b) return true;
    if (this.hooks.vendorCheck) return this.hooks.vendorCheck(from, to);
    return this.vendors.shareClass(this.strings.text(a), this.strings.text(b));
  }

  /** Asks the application for the repository's stubs that promise `key`, once each. Returns whether there were any. */
  loadStubs(repo: RepoRecord, key: number): boolean {
    const load = this.hooks.load;
    if (load === undefined || !this.hooks.canLoad?.()) return false;
    const stubs = repo.areas.filter((area) => area.stubKeys?.includes(key));
    for (const stub of stubs) {
      const place = repo.areas.indexOf(stub);
      // Taken out first, so that look-ups by the loader do not ask for it again.
      repo.areas.splice(place, 1);
      const size = stub.length;
      try {
        load(repo, stub);
      } catch (error) {
        repo.areas.splice(place, 0, stub);
        throw error;
      }
      stub.stubKeys = undefined;
      if (stub.length > size) repo.areas.push(stub);
    }
    return stubs.length > 0;
  }
}
